#include "completion.hpp"

#include <bit>
#include <numeric>

namespace rw {
namespace {

// Shares of the rule count, as divisors.
constexpr std::size_t small_share = 16;    // a smaller batch lets the bound or the limit rise, and waits for the sweep
constexpr std::size_t least_share = 64;    // a smaller batch never interrupts a sweep
constexpr std::size_t untidy_share = 8;    // so many new rules have all right sides reduced again
constexpr std::size_t collapse_share = 4;  // fewer rules than this, of the most that there were, make a collapse

constexpr std::size_t spare_batch = 64;        // a batch may exceed the rule count by this much
constexpr std::uint64_t work_per_rebuild = 4;  // counted work between rebuilds, in rebuilds
constexpr std::size_t held_per_rule = 16;      // more equations held back raise the limit in mid-sweep

constexpr std::uint64_t solitary_work = 1 << 19;  // a smaller completion would not repay starting a thread
constexpr std::size_t stints_ahead = 256;
constexpr std::size_t longest_stint = 32;
constexpr double helper_seconds = 0.01;

// Ends a move on a helper, which may not ask the guard for more time or memory.
struct LeftToCaller {};

// How far the limit on new rules stays behind the bound on overlaps.
Length lag(Length bound) { return bound / 3; }

bool precedes(WordView u, WordView v) { return std::ranges::lexicographical_compare(u, v); }

std::uint64_t packed_prefix(WordView word, int bits) {
  std::uint64_t packed = 0;
  int free = 64;
  for (auto letter = word.begin(); letter != word.end() && free >= bits; ++letter)
    packed |= std::uint64_t{*letter} << (free -= bits);
  return packed;
}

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
    : letters_(letters), ordering_(std::move(ordering)), inverses_(letters, invertible), resolvers_(1) {
  Meter unlimited([](std::size_t) {});
  Crew alone;
  index_.automaton.build(index_.rules, letters_, alone, unlimited);
  for (Equation& relation : relations) queue_.push(std::move(relation), 0);
}

void Completion::run(std::size_t max_rules, Meter& meter, std::size_t threads) {
  Crew alone, everyone(threads);
  while (!done() && !meter.expired()) {
    Crew& crew = total_work_ < solitary_work ? alone : everyone;
    switch (phase_) {
      case Phase::select: select(); break;
      case Phase::equations:
      case Phase::overlaps: advance(crew, meter); break;
      case Phase::admit:
        admit(crew, meter);
        if (rule_count() > max_rules) return;
        break;
      default: tidy(meter);
    }
  }
}

std::vector<RuleId> Completion::sorted_rules() const {
  std::vector<RuleId> order = order_by_length(index_);
  const auto below = [&](RuleId a, RuleId b) { return ordering_.greater(index_.rules.left(b), index_.rules.left(a)); };
  if (!std::ranges::is_sorted(order, below)) std::ranges::sort(order, below);
  return order;
}

// The equations that are due come before the overlaps.
void Completion::select() {
  if (queue_.next_due() <= limit_) return begin_pass(Phase::equations, queue_.earliest().size());
  next_overlap_ = unbounded;
  if (batch_.size() * small_share > rule_count()) phase_ = Phase::admit;
  else begin_pass(Phase::overlaps, by_length_.size());
}

void Completion::begin_pass(Phase phase, std::size_t size) {
  phase_ = phase;
  pass_size_ = size;
  collected_ = next_stint_ = end_stint_ = 0;
}

Pass Completion::pass() const {
  const Equation* const equations = phase_ == Phase::equations ? queue_.earliest().data() : nullptr;
  return {index_, ordering_, inverses_, bound_, limit_, by_length_, equations, pass_size_, queue_.next_due() == 0};
}

// Works on the next stint of the pass, and takes its results if it is finished.
void Completion::advance(Crew& crew, Meter& meter) {
  if (collected_ == pass_size_) {
    if (phase_ == Phase::overlaps) end_sweep();
    else phase_ = Phase::select;
    return;
  }
  if (next_stint_ == end_stint_) {
    plan(crew.size() == 1 ? 1 : stints_ahead);
    if (end_stint_ > 1) work_ahead(crew, meter);
  }
  Stint& stint = stints_[next_stint_];
  resolvers_[0].advance(pass(), stint, meter);
  if (!stint.finished()) return;
  collect(stint);
  ++next_stint_;
  if (batch_is_full(0, 0)) {
    phase_ = Phase::admit;
  } else if (phase_ == Phase::overlaps && queue_.next_due() <= bound_ &&
             held_back_ > held_per_rule * (rule_count() + held_per_rule)) {
    raise_limit(queue_.next_due());
    phase_ = Phase::select;
  }
}

// The first stints of a pass are short, since the shortest rules have the most overlaps.
void Completion::plan(std::size_t stints) {
  next_stint_ = end_stint_ = 0;
  for (std::size_t first = collected_; first < pass_size_ && end_stint_ < stints; ++end_stint_) {
    const std::size_t end = std::min(pass_size_, first + std::min(1 + first / 32, longest_stint));
    if (end_stint_ == stints_.size()) stints_.emplace_back();
    stints_[end_stint_].assign(first, end);
    first = end;
  }
}

// Has the crew take the planned stints in turn, until they would fill the batch. A move that fails here is made
// again when its stint comes up, so a failure is met at the same point as on one thread.
void Completion::work_ahead(Crew& crew, Meter& meter) {
  if (resolvers_.size() < crew.size()) resolvers_.resize(crew.size());
  const Pass current = pass();
  std::atomic<std::size_t> taken = 0, rules = 0;
  std::atomic<std::uint64_t> work = 0;
  std::atomic<bool> stopped = false;
  const auto take_stints = [&](Resolver& resolver, Meter& own) {
    for (std::size_t next; !stopped && !own.expired() && (next = taken++) < end_stint_;) {
      Stint& stint = stints_[next];
      resolver.advance(current, stint, own);
      if (batch_is_full(rules += stint.rules.size(), work += stint.work)) break;
    }
  };
  crew.share([&](std::size_t member) {
    Meter own([](std::size_t) { throw LeftToCaller(); }, helper_seconds);
    try {
      take_stints(resolvers_[member], member == 0 ? meter : own);
    } catch (const WordTooLong&) {
    } catch (...) {
      stopped = true;
      if (member == 0) throw;
    }
    stopped = true;
  });
  end_stint_ = std::clamp<std::size_t>(taken, 1, end_stint_);
}

void Completion::collect(Stint& stint) {
  held_back_ += stint.postponed.size();
  for (; !stint.rules.empty(); stint.rules.pop_back()) batch_.push_back(std::move(stint.rules.back()));
  for (; !stint.postponed.empty(); stint.postponed.pop_back())
    queue_.push(std::move(stint.postponed.back().equation), stint.postponed.back().due);
  for (; collected_ < stint.end; ++collected_) {
    if (phase_ == Phase::equations) {
      queue_.pop();
    } else {
      const Length next = stint.next_overlaps[collected_ - stint.first];
      index_.rules.history(by_length_[collected_]).resolved = {round_, bound_, next};
      next_overlap_ = std::min(next_overlap_, next);
    }
  }
  work_ += stint.work;
  total_work_ += stint.work;
}

// Every overlap within the bound is resolved. The bound or the limit rises if that yielded little.
void Completion::end_sweep() {
  const Length due = queue_.next_due(), next = std::min(next_overlap_, due);
  if (batch_.empty() && next == unbounded) {
    tidied_ = 0;
    phase_ = Phase::finish;
    return;
  }
  phase_ = batch_.empty() ? Phase::select : Phase::admit;
  if (next == unbounded || batch_.size() * small_share > rule_count()) return;

  const auto raised_bound = [&](Length wanted) {
    return batch_.empty() ? std::max(wanted, bound_ + 1 + bound_ / 32) : bound_ + 1;
  };
  if (!ordering_.is_shortlex()) {
    // Under the other orderings a long rule may be the very one that is wanted.
    limit_ = bound_ = raised_bound(next);
  } else if (due <= bound_ - lag(bound_) || next_overlap_ == unbounded) {
    raise_limit(std::max(due, limit_ + 1 + limit_ / 32));
  } else {
    if (limit_ + lag(bound_) >= bound_ && (!batch_.empty() || due <= limit_ + 1)) ++limit_;
    bound_ = raised_bound(next_overlap_);
  }
}

void Completion::raise_limit(Length limit) {
  limit_ = std::max(limit_, limit);
  bound_ = std::max(bound_, limit_);
  held_back_ = 0;
}

// Rebuilds the index with the batch. Rules whose left sides become reducible go back among the equations.
void Completion::admit(Crew& crew, Meter& meter) {
  const std::uint64_t before = meter.steps();
  merge_batch(spare_.rules, meter);
  spare_.automaton.build(spare_.rules, letters_, crew, meter);
  std::vector<RuleId> by_length = order_by_length(spare_);
  for (RuleId id = 0; id < spare_.rules.size(); ++id)
    if (!spare_.automaton.uses(id)) queue_.push({spare_.rules.left(id), spare_.rules.right(id)}, 0);

  std::swap(index_, spare_);
  by_length_ = std::move(by_length);
  inverses_.update(index_);
  untidy_ += batch_.size();
  batch_.clear();
  ++round_;
  rebuild_work_ = meter.steps() - before;
  work_ = 0;
  tidied_ = 0;
  phase_ = Phase::tidy;
  peak_ = std::max(peak_, rule_count());
  if (ordering_.is_shortlex() && peak_ > rule_count() * collapse_share + spare_batch) start_afresh();
}

// After a collapse, the rules and the former rules are a better presentation than the given one. Completion begins
// again from them, since the old limit would let in a flood of long rules. That happens only finitely
// often while the limit stays below any given length, so the procedure remains fair.
void Completion::start_afresh() noexcept {
  peak_ = rule_count();
  limit_ = bound_ = first_bound;
  held_back_ = 0;
  queue_.discard_critical_pairs();
  for (RuleId id = 0; id < index_.rules.size(); ++id) index_.rules.history(id).resolved = {};
}

// The rules in use and those of the batch, in lexicographic order; of equal left sides, the best rule only.
void Completion::merge_batch(RuleTable& merged, Meter& meter) {
  // The first letters of a left side, packed into a number, settle most comparisons.
  const int bits = std::max(1, int(std::bit_width(letters_ - 1)));
  std::vector<std::pair<std::uint64_t, const Equation*>> fresh;
  fresh.reserve(batch_.size());
  for (const Equation& rule : batch_) fresh.emplace_back(packed_prefix(rule.left(), bits), &rule);
  std::ranges::sort(fresh, [&](const auto& x, const auto& y) {
    meter.spend(4);
    if (x.first != y.first) return x.first < y.first;
    const Equation *const a = x.second, *const b = y.second;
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
  for (const auto& [prefix, rule] : fresh) {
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
  reducer_.load(rules.right(tidied_), meter);
  if (reducer_.reduce(index_, last ? Reducer::tireless : patience(bound_), meter)) {
    // Until the end, a right side is not lengthened past the bound.
    const std::size_t longest = std::max<std::size_t>(rules.right(tidied_).size(), bound_);
    if (last || reducer_.result().size() <= longest) rules.set_right(tidied_, reducer_.result());
  }
  ++tidied_;
}

// New rules shorten the work to come, so they are admitted once the rebuild would be a small part of it.
bool Completion::batch_is_full(std::size_t more_rules, std::uint64_t more_work) const {
  const std::size_t size = batch_.size() + more_rules;
  if (round_ > 0 && size > rule_count() + spare_batch) return true;
  if (phase_ == Phase::equations) return false;
  return size * least_share > rule_count() && work_ + more_work > work_per_rebuild * rebuild_work_;
}

}  // namespace rw
