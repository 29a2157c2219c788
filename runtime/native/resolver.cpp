#include "resolver.hpp"

namespace rw {
namespace {

constexpr std::size_t group_size = 128;  // pairs that are reduced together

Length later(Length bound) { return bound + 1 + bound / 4; }

Word joined(const SplitWord& word) {
  Word letters(word.head.begin(), word.head.end());
  letters.insert(letters.end(), word.tail.begin(), word.tail.end());
  return letters;
}

// The two words of one of a stint's equations or critical pairs.
std::pair<SplitWord, SplitWord> words_of(const Pass& pass, const Stint& stint, std::size_t pair) {
  if (pass.equations) {
    const Equation equation = pass.equation(stint.first + pair);
    return {{equation.left}, {equation.right}};
  }
  const RuleTable& rules = pass.index.rules;
  const auto [first, second, offset] = stint.overlaps[pair];
  const WordView left = rules.left(first), tail = rules.left(second).subspan(left.size() - offset);
  return {{rules.right(first), tail}, {left.first(offset), rules.right(second)}};
}

// Where the rule for an overlap some way ahead lies, and then its letters.
void prefetch_after(const Pass& pass, const Stint& stint, std::size_t pair) {
  if (pass.equations) return;
  const RuleTable& rules = pass.index.rules;
  if (pair + 4 < stint.pairs) prefetch(rules.sides() + stint.overlaps[pair + 4].second);
  if (pair + 2 < stint.pairs) prefetch(rules.right(stint.overlaps[pair + 2].second).data());
}

bool next_is_critical_pair(const Pass& pass, const Stint& stint) {
  return !pass.equations || pass.equation(stint.first + stint.resolved).is_critical_pair;
}

}  // namespace

std::uint64_t patience(Length bound) {
  const std::uint64_t length = std::min<Length>(bound, 1 << 28);
  return 64 * length * length;
}

void Stint::assign(std::size_t from, std::size_t to) {
  first = from;
  end = to;
  listed = false;
  pairs = resolved = work = 0;
  rules.clear();
  postponed.clear();
  dues.clear();
}

void Stint::postpone(const Equation& equation, Length due) {
  dues.resize(postponed.size());  // in case the last call threw
  dues.push_back(due);
  postponed.push(equation);
}

void Resolver::advance(const Pass& pass, Stint& stint, Meter& meter) {
  scanned_.reset();
  if (!stint.listed) list(pass, stint, meter);
  while (!stint.finished() && !meter.expired()) {
    if (pass.in_batches) {
      resolve_group(pass, stint, meter);
    } else {
      const std::uint64_t before = meter.steps();
      prefetch_after(pass, stint, stint.resolved);
      resolve_alone(pass, stint, meter);
      ++stint.resolved;
      stint.work += meter.steps() - before;
    }
  }
}

void Resolver::list(const Pass& pass, Stint& stint, Meter& meter) {
  const std::uint64_t before = meter.steps();
  stint.overlaps.clear();
  stint.next_overlaps.clear();
  if (!pass.equations)
    for (std::size_t at = stint.first; at < stint.end; ++at) {
      const RuleId rule = pass.rules[at];
      const std::size_t known = stint.overlaps.size();
      stint.next_overlaps.push_back(finder_.find(pass.index, rule, pass.bound_at(at), stint.overlaps, meter));
      meter.spend(stint.overlaps.size() == known || pass.in_batches ? 4 : 2 * pass.index.rules.left(rule).size());
    }
  stint.pairs = pass.equations ? stint.end - stint.first : stint.overlaps.size();
  stint.work = meter.steps() - before;
  stint.listed = true;
}

// A group that was interrupted is reduced again as a whole, and counted once, so that a pause leaves no trace.
void Resolver::resolve_group(const Pass& pass, Stint& stint, Meter& meter) {
  const std::size_t first = stint.resolved - stint.resolved % group_size;
  const std::size_t end = std::min(first + group_size, stint.pairs);
  const std::uint64_t start = meter.steps();
  batch_.clear();
  for (std::size_t pair = first; pair < end; ++pair) {
    prefetch_after(pass, stint, pair);
    const auto [u, v] = words_of(pass, stint, pair);
    batch_.add(u);
    batch_.add(v);
  }
  meter.spend(16 * (end - first));
  batch_.reduce(pass.index, patience(pass.bound), meter);
  const std::uint64_t batch_work = meter.steps() - start;

  for (bool pause = false; stint.resolved < end && !pause;) {
    const std::uint64_t before = meter.steps();
    const std::size_t word = 2 * (stint.resolved - first);
    if (const auto u = batch_.result(word), v = batch_.result(word + 1); u && v) {
      keep_unless_joined(*u, *v, pass, stint, meter);
    } else {
      resolve_alone(pass, stint, meter);
      pause = meter.expired();
    }
    stint.work += meter.steps() - before + (++stint.resolved == end ? batch_work : 0);
  }
}

void Resolver::resolve_alone(const Pass& pass, Stint& stint, Meter& meter) {
  const auto [u, v] = words_of(pass, stint, stint.resolved);
  if (pass.equations) {
    first_.load(u.head, meter);
    second_.load(v.head, meter);
  } else {
    // A rule's pairs all begin with its right side, and with a prefix of its left side.
    if (const RuleId rule = stint.overlaps[stint.resolved].first; scanned_ != rule) {
      left_.scan(pass.index.rules.left(rule), pass.index.automaton);
      right_.scan(pass.index.rules.right(rule), pass.index.automaton);
      scanned_ = rule;
    }
    first_.load(right_, u.head.size(), u.tail, meter);
    second_.load(left_, v.head.size(), v.tail, meter);
  }
  meter.spend(16);
  const std::uint64_t steps = patience(pass.bound) + 16 * std::max(u.size(), v.size());
  if (first_.reduce(pass.index, steps, meter) && second_.reduce(pass.index, steps, meter))
    keep_unless_joined(first_.result(), second_.result(), pass, stint, meter);
  else stint.postpone({joined(u), joined(v), next_is_critical_pair(pass, stint)}, later(pass.bound));
}

// Files the normal forms of the stint's next pair as a rule or, if that would be long, as an equation for later.
void Resolver::keep_unless_joined(WordView u, WordView v, const Pass& pass, Stint& stint, Meter& meter) {
  if (std::ranges::equal(u, v)) return;
  Equation rule = make_rule(u, v, pass.ordering, pass.inverses, balanced_, meter);
  rule.is_critical_pair = next_is_critical_pair(pass, stint);
  // What was given, or was a rule before, is not held back for the length that it had.
  const Length former = pass.equations && pass.senior ? pass.equation(stint.first + stint.resolved).size() : 0;
  if (rule.size() <= std::max(pass.limit, former)) stint.rules.push(rule);
  else stint.postpone(rule, rule.size());
}

}  // namespace rw
