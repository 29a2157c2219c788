#include "resolver.hpp"

namespace rw {
namespace {

Length later(Length bound) { return bound + 1 + bound / 4; }

Word joined(WordView head, WordView tail) {
  Word word(head.begin(), head.end());
  word.insert(word.end(), tail.begin(), tail.end());
  return word;
}

}  // namespace

std::uint64_t patience(Length bound) {
  const std::uint64_t length = std::min<Length>(bound, 1 << 28);
  return 64 * length * length;
}

void Stint::assign(std::size_t from, std::size_t to) {
  first = next = from;
  end = to;
  work = 0;
  rules.clear();
  postponed.clear();
  next_overlaps.clear();
  overlaps.clear();
}

void Resolver::advance(const Pass& pass, Stint& stint, Meter& meter) {
  while (!stint.finished() && !meter.expired()) {
    if (pass.equations) {
      resolve_equation(pass, stint, meter);
    } else {
      if (stint.overlaps.empty()) list_overlaps(pass, stint, meter);
      if (!stint.overlaps.empty()) resolve_overlaps(pass, stint, meter);
      if (!stint.overlaps.empty()) return;
    }
    ++stint.next;
  }
}

void Resolver::resolve_equation(const Pass& pass, Stint& stint, Meter& meter) {
  const std::uint64_t before = meter.steps();
  const Equation& equation = pass.equation(stint.next);
  first_.load(equation.left(), meter);
  second_.load(equation.right(), meter);
  // What was given, or was a rule before, is not held back for the length that it had.
  const Length limit = pass.senior ? std::max(pass.limit, equation.size()) : pass.limit;
  if (reduce_both(pass, equation.size(), meter)) keep_unless_joined(pass, limit, stint, meter);
  else stint.postponed.push_back({equation, later(pass.bound)});
  stint.work += meter.steps() - before;
}

void Resolver::list_overlaps(const Pass& pass, Stint& stint, Meter& meter) {
  const std::uint64_t before = meter.steps();
  const RuleId rule = pass.rules[stint.next];
  const Length next = finder_.find(pass.index, rule, pass.bound, meter);
  meter.spend(finder_.found().empty() ? 4 : 2 * pass.index.rules.left(rule).size());
  stint.next_overlaps.resize(stint.end - stint.first);
  stint.next_overlaps[stint.next - stint.first] = next;
  stint.overlaps.swap(finder_.found());
  stint.work += meter.steps() - before;
}

void Resolver::resolve_overlaps(const Pass& pass, Stint& stint, Meter& meter) {
  const RuleTable& rules = pass.index.rules;
  const RuleId rule = pass.rules[stint.next];
  for (const Overlap& overlap : stint.overlaps) prefetch(rules.sides() + overlap.second);
  left_.scan(rules.left(rule), pass.index.automaton);
  right_.scan(rules.right(rule), pass.index.automaton);
  do {
    const std::uint64_t before = meter.steps();
    const auto [second, offset] = stint.overlaps.back();
    if (stint.overlaps.size() > 1) prefetch(rules.right(stint.overlaps.end()[-2].second).data());
    const WordView tail = rules.left(second).subspan(left_.word.size() - offset);
    const WordView replacement = rules.right(second);
    first_.load(right_, right_.word.size(), tail, meter);
    second_.load(left_, offset, replacement, meter);
    if (reduce_both(pass, tail.size() + replacement.size(), meter)) {
      keep_unless_joined(pass, pass.limit, stint, meter);
    } else {
      Equation pair(joined(right_.word, tail), joined(left_.word.first(offset), replacement));
      pair.is_critical_pair = true;
      stint.postponed.push_back({std::move(pair), later(pass.bound)});
    }
    stint.overlaps.pop_back();
    stint.work += meter.steps() - before;
  } while (!stint.overlaps.empty() && !meter.expired());
}

bool Resolver::reduce_both(const Pass& pass, std::size_t length, Meter& meter) {
  meter.spend(16);
  const std::uint64_t steps = patience(pass.bound) + 16 * length;
  return first_.reduce(pass.index, steps, meter) && second_.reduce(pass.index, steps, meter);
}

// Files the two reduced words as a rule or, if that would be long, as an equation for later.
void Resolver::keep_unless_joined(const Pass& pass, Length limit, Stint& stint, Meter& meter) {
  if (std::ranges::equal(first_.result(), second_.result())) return;
  Equation rule = make_rule(first_.result(), second_.result(), pass.ordering, pass.inverses, meter);
  const Length size = rule.size();
  rule.is_critical_pair = !pass.equations || pass.equation(stint.next).is_critical_pair;
  if (size <= limit) stint.rules.push_back(std::move(rule));
  else stint.postponed.push_back({std::move(rule), size});
}

}  // namespace rw
