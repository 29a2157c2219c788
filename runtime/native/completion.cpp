#include "completion.hpp"

#include <numeric>

namespace rw {
namespace {

// Shares of the rule count, as divisors.
constexpr std::size_t small_share = 16;   // a smaller batch lets the bound rise, and waits for the sweep
constexpr std::size_t least_share = 64;   // a smaller batch never interrupts a sweep
constexpr std::size_t untidy_share = 8;   // so many new rules have all right sides reduced again

constexpr std::size_t spare_batch = 64;        // a batch may exceed the rule count by this much
constexpr std::uint64_t work_per_rebuild = 4;  // counted work between rebuilds, in rebuilds

bool precedes(WordView u, WordView v) { return std::ranges::lexicographical_compare(u, v); }

// The rules in use, shortest left side first.
std::vector<RuleId> order_by_length(const Index& index) {
  constexpr std::size_t classes = 256;  // longer left sides are taken as they come
  const auto class_of = [&](RuleId id) { return std::min(index.rules.left(id).size(), classes - 1); };
  std::size_t starts[classes + 1] = {};
  for (RuleId id = 0; id < index.rules.size(); ++id) starts[class_of(id) + 1] += index.automaton.uses(id);
  std::partial_sum(std::begin(starts), std::end(starts), starts);
  std::vector<RuleId> order(index.automaton.rule_count());
  for (RuleId id = 0; id < index.rules.size(); ++id)
    if (index.automaton.uses(id)) order[starts[class_of(id)]++] = id;
  return order;
}

}  // namespace

Completion::Completion(std::size_t letters, std::vector<Equation> relations, Ordering ordering,
                       const std::vector<Letter>& invertible)
    : letters_(letters), ordering_(std::move(ordering)), inverses_(letters, invertible) {
  Meter unlimited([](std::size_t) {});
  index_.automaton.build(index_.rules, letters_, unlimited);
  for (Equation& relation : relations) queue_.push(std::move(relation), 0);
}

void Completion::run(std::size_t max_rules, Meter& meter) {
  while (!done() && !meter.expired()) {
    const std::uint64_t before = meter.steps();
    const Phase phase = phase_;
    switch (phase) {
      case Phase::select: select(meter); break;
      case Phase::find_overlaps: find_overlaps(meter); break;
      case Phase::resolve: resolve(meter); break;
      case Phase::admit: admit(meter); break;
      default: tidy(meter);
    }
    const std::uint64_t work = meter.steps() - before;
    if (phase == Phase::admit) {
      rebuild_work_ = work;
      work_ = 0;
      if (rule_count() > max_rules) return;
    } else if (phase != Phase::tidy) {
      work_ += work;
    }
  }
}

std::vector<RuleId> Completion::sorted_rules() const {
  std::vector<RuleId> order = order_by_length(index_);
  const auto below = [&](RuleId a, RuleId b) { return ordering_.greater(index_.rules.left(b), index_.rules.left(a)); };
  if (!std::ranges::is_sorted(order, below)) std::ranges::sort(order, below);
  return order;
}

// Takes one equation that is due.
void Completion::select(Meter& meter) {
  if (queue_.next_due() > bound_) {
    swept_ = 0;
    next_overlap_ = unbounded;
    phase_ = batch_.size() * small_share > rule_count() ? Phase::admit : Phase::find_overlaps;
    return;
  }
  const Equation& equation = queue_.top();
  first_.load(equation.left(), meter);
  second_.load(equation.right(), meter);
  // What was given, or was a rule before, is not held back for the length that it had.
  const Length allowance = queue_.next_due() == 0 ? equation.size() : 0;
  if (reduce_both(equation.size(), meter)) keep_unless_joined(allowance, meter);
  else queue_.push(equation, later());
  queue_.pop();
  if (round_ > 0 && batch_.size() > rule_count() + spare_batch) phase_ = Phase::admit;
}

// Lists the overlaps of the next rule of the sweep.
void Completion::find_overlaps(Meter& meter) {
  if (swept_ == by_length_.size()) return end_sweep();
  const RuleId rule = by_length_[swept_];
  overlaps_.clear();
  meter.spend(4);
  next_of_rule_ = finder_.find(index_, rule, bound_, overlaps_, meter);
  if (!overlaps_.empty()) {
    left_.scan(index_.rules.left(rule), index_.automaton);
    right_.scan(index_.rules.right(rule), index_.automaton);
    meter.spend(left_.word.size() + right_.word.size());
  }
  phase_ = Phase::resolve;
}

// Reduces the critical pair of one overlap.
void Completion::resolve(Meter& meter) {
  if (overlaps_.empty()) {
    index_.rules.history(by_length_[swept_++]).resolved = {round_, bound_, next_of_rule_};
    next_overlap_ = std::min(next_overlap_, next_of_rule_);
    phase_ = batch_is_full() ? Phase::admit : Phase::find_overlaps;
    return;
  }
  const auto [second, offset] = overlaps_.back();
  const WordView tail = index_.rules.left(second).subspan(left_.word.size() - offset);
  const WordView replacement = index_.rules.right(second);
  first_.load(right_, right_.word.size(), tail, meter);
  second_.load(left_, offset, replacement, meter);
  if (reduce_both(tail.size() + replacement.size(), meter)) {
    keep_unless_joined(0, meter);
  } else {
    Word u(right_.word.begin(), right_.word.end()), v(left_.word.begin(), left_.word.begin() + offset);
    u.insert(u.end(), tail.begin(), tail.end());
    v.insert(v.end(), replacement.begin(), replacement.end());
    queue_.push({u, v}, later());
  }
  overlaps_.pop_back();
}

// Every overlap within the bound is resolved. The bound rises if that yielded little.
void Completion::end_sweep() {
  const Length next = std::min(next_overlap_, queue_.next_due());
  if (batch_.empty() && next == unbounded) {
    tidied_ = 0;
    phase_ = Phase::finish;
    return;
  }
  if (batch_.empty()) bound_ = std::max(next, bound_ + 1 + bound_ / 32);
  else if (next != unbounded && batch_.size() * small_share <= rule_count()) ++bound_;
  phase_ = batch_.empty() ? Phase::select : Phase::admit;
}

// Rebuilds the index with the batch. Rules whose left sides become reducible go back among the equations.
void Completion::admit(Meter& meter) {
  merge_batch(spare_.rules, meter);
  spare_.automaton.build(spare_.rules, letters_, meter);
  std::vector<RuleId> by_length = order_by_length(spare_);
  for (RuleId id = 0; id < spare_.rules.size(); ++id)
    if (!spare_.automaton.uses(id)) queue_.push({spare_.rules.left(id), spare_.rules.right(id)}, 0);

  std::swap(index_, spare_);
  by_length_ = std::move(by_length);
  inverses_.update(index_);
  untidy_ += batch_.size();
  batch_.clear();
  ++round_;
  tidied_ = 0;
  phase_ = Phase::tidy;
}

// The rules in use and those of the batch, in lexicographic order; of equal left sides, the best rule only.
void Completion::merge_batch(RuleTable& merged, Meter& meter) {
  std::vector<const Equation*> fresh;
  fresh.reserve(batch_.size());
  for (const Equation& rule : batch_) fresh.push_back(&rule);
  std::ranges::sort(fresh, [&](const Equation* a, const Equation* b) {
    meter.spend(4);
    const WordView u = a->left(), v = b->left();
    const auto order = std::lexicographical_compare_three_way(u.begin(), u.end(), v.begin(), v.end());
    return order != 0 ? order < 0 : ordering_.greater(b->right(), a->right());
  });

  const RuleTable& rules = index_.rules;
  merged.clear();
  RuleId old = 0;
  const auto copy_old = [&] {
    if (index_.automaton.uses(old)) merged.add(rules.left(old), rules.right(old), rules.history(old));
    meter.spend(16 + rules.left(old++).size() / 8);
  };
  const Equation* previous = nullptr;
  for (const Equation* rule : fresh) {
    if (previous && *previous == *rule) continue;
    while (old < rules.size() && !precedes(rule->left(), rules.left(old))) copy_old();
    merged.add(rule->left(), rule->right(), {round_ + 1, {}});
    previous = rule;
  }
  while (old < rules.size()) copy_old();
}

// Reduces one right side: those of the new rules each round, and all of them now and then and at the end.
void Completion::tidy(Meter& meter) {
  const bool last = phase_ == Phase::finish;
  const bool all = last || untidy_ * untidy_share > rule_count();
  RuleTable& rules = index_.rules;
  const auto is_due = [&](RuleId id) { return index_.automaton.uses(id) && (all || rules.history(id).born == round_); };
  while (tidied_ < rules.size() && !is_due(tidied_)) ++tidied_;
  if (tidied_ == rules.size()) {
    if (all) untidy_ = 0;
    phase_ = last ? Phase::done : Phase::select;
    return;
  }
  first_.load(rules.right(tidied_), meter);
  if (first_.reduce(index_, last ? Reducer::tireless : patience(), meter)) {
    // Until the end, a right side is not lengthened past the bound.
    const std::size_t longest = std::max<std::size_t>(rules.right(tidied_).size(), bound_);
    if (last || first_.result().size() <= longest) rules.set_right(tidied_, first_.result());
  }
  ++tidied_;
}

bool Completion::reduce_both(std::size_t length, Meter& meter) {
  meter.spend(16);
  const std::uint64_t steps = patience() + 16 * length;
  return first_.reduce(index_, steps, meter) && second_.reduce(index_, steps, meter);
}

// Files the two reduced words as a rule of this batch or, if that would be long, as an equation for later.
void Completion::keep_unless_joined(Length allowance, Meter& meter) {
  if (std::ranges::equal(first_.result(), second_.result())) return;
  Equation rule = make_rule(first_.result(), second_.result(), ordering_, inverses_, meter);
  const Length size = rule.size();
  if (size <= std::max(bound_, allowance)) batch_.push_back(std::move(rule));
  else queue_.push(std::move(rule), size);
}

// New rules shorten the work to come, so they are admitted once the rebuild would be a small part of it.
bool Completion::batch_is_full() const {
  if (batch_.size() > rule_count() + spare_batch) return true;
  return batch_.size() * least_share > rule_count() && work_ > work_per_rebuild * rebuild_work_;
}

// Steps after which a reduction is postponed, since rules may lengthen a word exponentially.
std::uint64_t Completion::patience() const {
  const std::uint64_t bound = std::min<Length>(bound_, 1 << 28);
  return 64 * bound * bound;
}

Length Completion::later() const { return bound_ + 1 + bound_ / 4; }

}  // namespace rw
