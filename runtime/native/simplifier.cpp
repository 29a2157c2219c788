#include "simplifier.hpp"

namespace rw {

Inverses::Inverses(std::size_t letters, const std::vector<Letter>& invertible)
    : invertible_(letters), before_(letters, no_letter) {
  for (const Letter letter : invertible) invertible_.at(letter) = true;
}

void Inverses::update(const Index& index) noexcept {
  std::ranges::fill(before_, no_letter);
  for (RuleId id = 0; id < index.rules.size(); ++id) {
    const WordView left = index.rules.left(id);
    if (left.size() != 2 || !index.rules.right(id).empty() || !index.automaton.uses(id)) continue;
    if (!is_invertible(left[0]) && !is_invertible(left[1])) continue;
    before_[left[1]] = left[0];
  }
}

Equation make_rule(WordView u, WordView v, const Ordering& ordering, const Inverses& inverses, Word& right,
                   Meter& meter) {
  while (!u.empty() && !v.empty() && u.front() == v.front() && inverses.is_invertible(u.front()))
    u = u.subspan(1), v = v.subspan(1);
  while (!u.empty() && !v.empty() && u.back() == v.back() && inverses.is_invertible(u.back()))
    u = u.first(u.size() - 1), v = v.first(v.size() - 1);
  if (ordering.greater(v, u)) std::swap(u, v);
  meter.spend(64 + u.size() + v.size());
  if (u.size() <= v.size() + 1 || inverses.before(u.back()) == no_letter) return {u, v};

  // Balance: u x = v becomes u = v X for as long as the left side stays the larger, and the longer.
  right.assign(v.begin(), v.end());
  while (u.size() > right.size() + 1 && inverses.before(u.back()) != no_letter) {
    right.push_back(inverses.before(u.back()));
    meter.spend(ordering.is_shortlex() ? 1 : u.size());
    if (!ordering.greater(u.first(u.size() - 1), right)) {
      right.pop_back();
      break;
    }
    u = u.first(u.size() - 1);
  }
  return {u, right};
}

}  // namespace rw
