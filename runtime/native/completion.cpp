#include "completion.hpp"

#include <utility>

#include "merge.hpp"

namespace rw {
namespace {

// Shares of the rule count, as divisors.
constexpr std::size_t small_share = 16;    // a smaller batch lets the bound or the limit rise, and waits for the sweep
constexpr std::size_t least_share = 64;    // a smaller batch never interrupts a sweep
constexpr std::size_t untidy_share = 8;    // so many new rules have all right sides reduced again
constexpr std::size_t collapse_share = 4;  // fewer rules than this, of the most that there were, make a collapse

constexpr std::size_t spare_batch = 64;    // a batch may exceed the rule count by this much
constexpr std::size_t held_per_rule = 16;  // more equations held back raise the limit in mid-sweep

// A group often collapses through long overlaps of its first few rules. So under shortlex there is an opening
// in which the bound is far above the limit. The shortest rules, the scouts, have a wider bound throughout: their
// overlaps turn a long relator round, which is cheap and may shorten it.
constexpr Length opening_bound = 64;
constexpr std::size_t spare_scouts = 8;  // beyond one for each letter, since in a group the inverse laws come first

Length scout_bound(Length bound) { return std::max(opening_bound, bound + std::min<Length>(bound, 1 << 16)); }

// Longer rules have more overlaps, and each takes longer to reduce.
std::uint64_t opening_work(Length limit) {
  const std::uint64_t length = std::min<Length>(limit, 1 << 10);
  return std::max<std::uint64_t>(100'000, 200 * length * length);
}

constexpr std::uint64_t solitary_work = 1 << 19;  // a smaller completion would not repay starting a thread
constexpr std::size_t stints_ahead = 256;
constexpr std::size_t longest_stint = 32;
constexpr double helper_seconds = 0.01;

// Ends a move on a helper, which may not ask the guard for more time or memory.
struct LeftToCaller {};

// How far the limit on new rules stays behind the bound on overlaps.
Length lag(Length bound) { return bound / 3; }

// Counted work between rebuilds, in rebuilds. A small system gains more from its new rules.
std::uint64_t work_per_rebuild(std::size_t rules) { return rules < 4000 ? 2 : 4; }

}  // namespace

Completion::Completion(std::size_t letters, const EquationList& relations, Ordering ordering,
                       const std::vector<Letter>& invertible, std::size_t cached_nodes)
    : letters_(letters),
      cached_nodes_(cached_nodes),
      ordering_(std::move(ordering)),
      inverses_(letters, invertible),
      opening_(ordering_.is_shortlex()),
      bound_(opening_ ? opening_bound : first_bound),
      resolvers_(1) {
  Meter unlimited([](std::size_t) {});
  Crew alone;
  index_.automaton.build(index_.rules, letters_, alone, unlimited);
  for (std::size_t at = 0; at < relations.size(); ++at) queue_.push(relations[at], 0);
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
      default: tidy(crew, meter);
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
  const EquationList* const equations = phase_ == Phase::equations ? &queue_.earliest() : nullptr;
  const bool senior = queue_.next_due() == 0;
  const bool in_batches = index_.automaton.is_dense() && index_.automaton.node_count() > cached_nodes_;
  const std::size_t scouts = ordering_.is_shortlex() ? letters_ + spare_scouts : 0;
  return {index_, ordering_, inverses_, bound_, limit_, by_length_, scouts, scout_bound(bound_),
          equations, pass_size_, senior, in_batches};
}

// Works on the next stint of the pass, and takes its results if it is finished.
void Completion::advance(Crew& crew, Meter& meter) {
  if (collected_ == pass_size_) {
    if (phase_ == Phase::overlaps) end_sweep();
    else phase_ = Phase::select;
    return;
  }
  if (next_stint_ == end_stint_ || !stints_[next_stint_].finished()) {
    plan(crew.size() == 1 ? 1 : stints_ahead);
    if (crew.size() > 1 && end_stint_ > 1) work_ahead(crew, meter);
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

// Keeps the stints that are under way, and adds the next. The first of a pass are short, since the shortest rules
// have the most overlaps.
void Completion::plan(std::size_t stints) {
  for (std::size_t at = next_stint_; next_stint_ > 0 && at < end_stint_; ++at)
    std::swap(stints_[at - next_stint_], stints_[at]);
  end_stint_ -= std::exchange(next_stint_, 0);
  std::size_t first = end_stint_ == 0 ? collected_ : stints_[end_stint_ - 1].end;
  for (; first < pass_size_ && end_stint_ < stints; ++end_stint_) {
    const std::size_t end = std::min(pass_size_, first + std::min(1 + first / 32, longest_stint));
    if (end_stint_ == stints_.size()) stints_.emplace_back();
    stints_[end_stint_].assign(first, end);
    first = end;
  }
}

// Has the crew take the planned stints in turn, until they would fill the batch. The first is the caller's. A move
// that fails in another is made again when that comes first, so a failure is met at the same point as on one thread.
void Completion::work_ahead(Crew& crew, Meter& meter) {
  if (resolvers_.size() < crew.size()) resolvers_.resize(crew.size());
  const Pass current = pass();
  std::atomic<std::size_t> taken = 1, rules = 0;
  std::atomic<std::uint64_t> work = 0;
  std::atomic<bool> stopped = false;
  const auto take_stints = [&](std::size_t member, Meter& own) {
    for (std::size_t next = member == 0 ? 0 : taken++; next < end_stint_; next = taken++) {
      Stint& stint = stints_[next];
      resolvers_[member].advance(current, stint, own);
      if (batch_is_full(rules += stint.rules.size(), work += stint.work) || stopped || own.expired()) break;
    }
  };
  crew.share([&](std::size_t member) {
    Meter own([](std::size_t) { throw LeftToCaller(); }, helper_seconds);
    try {
      if (!stopped || member == 0) take_stints(member, member == 0 ? meter : own);
    } catch (const WordTooLong&) {
      stopped = true;
      if (member == 0 && !stints_[0].finished()) throw;
    } catch (...) {
      stopped = true;
      if (member == 0) throw;
    }
    stopped = true;
  });
  while (end_stint_ > 1 && !stints_[end_stint_ - 1].listed) --end_stint_;
}

void Completion::collect(Stint& stint) {
  held_back_ += stint.postponed.size();
  for (; !stint.rules.empty(); stint.rules.pop()) batch_.push(stint.rules.back());
  for (; !stint.postponed.empty(); stint.postponed.pop())
    queue_.push(stint.postponed.back(), stint.dues[stint.postponed.size() - 1]);
  const Pass current = pass();
  for (; collected_ < stint.end; ++collected_) {
    if (phase_ == Phase::equations) {
      queue_.pop();
    } else {
      const Length next = stint.next_overlaps[collected_ - stint.first];
      index_.rules.history(by_length_[collected_]).resolved = {round_, current.bound_at(collected_), next};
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
    if (limit_ < bound_ && limit_ + lag(bound_) >= bound_ && (!batch_.empty() || due <= limit_ + 1)) ++limit_;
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
  merge(index_, batch_, round_ + 1, ordering_, spare_.rules, crew, meter);
  spare_.automaton.build(spare_.rules, letters_, crew, meter);
  std::vector<RuleId> by_length = order_by_length(spare_);
  for (RuleId id = 0; id < spare_.rules.size(); ++id)
    if (!spare_.automaton.uses(id)) queue_.push({spare_.rules.left(id), spare_.rules.right(id)}, 0);

  std::swap(index_, spare_);
  by_length_ = std::move(by_length);
  inverses_.update(index_);
  untidy_ += batch_.size();
  rebuild_work_ = rebuild_cost(index_, batch_.size());
  batch_.clear();
  ++round_;
  work_ = 0;
  phase_ = Phase::tidy;
  peak_ = std::max(peak_, rule_count());
  const bool collapsed = ordering_.is_shortlex() && peak_ > rule_count() * collapse_share + spare_batch;
  if (collapsed || (opening_ && total_work_ > opening_work(limit_))) start_afresh();
}

// After the opening or a collapse, the rules and the former rules are a better presentation than the given one.
// Completion begins again from them, since the old limit would let in a flood of long rules. That happens only
// finitely often while the limit stays below any given length, so the procedure remains fair.
void Completion::start_afresh() noexcept {
  opening_ = false;
  peak_ = rule_count();
  limit_ = bound_ = first_bound;
  held_back_ = 0;
  queue_.discard_critical_pairs();
  for (RuleId id = 0; id < index_.rules.size(); ++id) index_.rules.history(id).resolved = {};
}

// Reduces one right side: those of the new rules each round, and all of them now and then and at the end.
void Completion::tidy(Crew& crew, Meter& meter) {
  const bool last = phase_ == Phase::finish;
  const bool all = last || untidy_ * untidy_share > rule_count();
  if (!reducible_) reducible_ = reducible_right_sides(index_, all ? 0 : round_, crew, meter);
  if (reducible_->empty()) {
    reducible_.reset();
    if (all) untidy_ = 0;
    phase_ = last ? Phase::done : Phase::select;
    return;
  }
  RuleTable& rules = index_.rules;
  const RuleId id = reducible_->back();
  reducer_.load(rules.right(id), meter);
  if (reducer_.reduce(index_, last ? Reducer::tireless : patience(bound_), meter)) {
    // Until the end, a right side is not lengthened past the bound.
    const std::size_t longest = std::max<std::size_t>(rules.right(id).size(), bound_);
    if (last || reducer_.result().size() <= longest) rules.set_right(id, reducer_.result());
  }
  reducible_->pop_back();
}

// New rules shorten the work to come, so they are admitted once the rebuild would be a small part of it.
bool Completion::batch_is_full(std::size_t more_rules, std::uint64_t more_work) const {
  const std::size_t size = batch_.size() + more_rules;
  if (round_ > 0 && size > rule_count() + spare_batch) return true;
  if (phase_ == Phase::equations) return false;
  return size * least_share > rule_count() && work_ + more_work > work_per_rebuild(rule_count()) * rebuild_work_;
}

}  // namespace rw
