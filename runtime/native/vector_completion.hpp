// Completion of exponent vectors; commutative/plain_completion.py states the procedure, one pair at a time.
//
// Here a round takes a batch of the lightest pairs, and has three stages.
//   1. Each pair is reduced by the rules as they stand.
//   2. Those that did not join become rules in turn, after reduction by the rules that came before them.
//   3. Each new rule's pairs are formed, and then queued.
// Threads share the first and third. No task reads what another writes, and the size of a batch follows counts alone,
// so the course is the same on any number of threads, with any instructions, and however it is paused.
#pragma once

#include <memory>

#include "crew.hpp"
#include "pair_former.hpp"

namespace rw {

template <class T>
class VectorCompletion {
 public:
  using Id = VectorRuleId;
  using Exponents = std::vector<std::int64_t>;

  VectorCompletion(VectorOrdering ordering, Instructions instructions);

  // Carries on from where narrower integers overflowed, but does not cancel until allowed again.
  template <class Narrow>
  explicit VectorCompletion(const VectorCompletion<Narrow>& narrower);

  // Withdraws what `allow_cancelling` allowed.
  void add(const Exponents& u, const Exponents& v);

  // See `Cancelling` in commutative/cancelling.py.
  void allow_cancelling(const std::vector<std::size_t>& letters, bool settles);

  // Returns when done, when the meter expires, or when the rules come to number more than `max_rules`.
  void run(std::size_t max_rules, Meter& meter, std::size_t threads);

  bool done() const { return pending() == 0 && tidy_ == rule_count_; }
  std::size_t rule_count() const { return rule_count_; }
  std::size_t pending() const { return queue_.size() + (batch_.size() - admitted_) + (columns_.slots() - paired_); }
  std::size_t letters() const { return ordering_.letters(); }
  std::size_t helped() const { return helped_; }  // tasks that other threads did

  // Left and right sides, ascending by the left.
  std::vector<std::pair<const T*, const T*>> rules() const;

  Exponents normal(const Exponents& w, Meter& meter) const;

 private:
  template <class>
  friend class VectorCompletion;

  // Two rules, older first; or, with no first, a given relation.
  struct Pair {
    enum State : std::uint8_t { waiting, joined, apart };

    std::int64_t weight;
    Id first, second;
    State state = waiting;
  };

  struct alignas(64) Desk {
    PairFormer<T> former;
    VectorTable<T> words;
  };

  void load(const Exponents& exponents, T* w) const;

  template <class Visit>
  void spread(Crew& crew, std::size_t count, std::uint64_t& steps_each, Meter& meter, const Visit& visit);

  void take_batch(Meter& meter);
  void reduce_batch(Crew& crew, Meter& meter);
  void admit(std::size_t max_rules, Meter& meter);
  void form_pairs(Crew& crew, Meter& meter);
  void refit();
  void tidy(Crew& crew, Meter& meter);

  template <class Isa>
  RW_INLINE bool resolves(Isa isa, const Pair& pair, T* u, T* v, Meter& meter) const;
  template <class Isa>
  RW_INLINE bool join(Isa isa, T* u, T* v, bool critical, Id since, Meter& meter) const;
  template <class Isa>
  RW_INLINE bool cancel(Isa isa, T* u, T* v) const;

  VectorOrdering ordering_;
  Instructions instructions_;
  std::size_t width_;
  VectorRules<T> rules_;
  LeftColumns<T> columns_;
  PairQueue queue_;
  VectorTable<T> given_;
  VectorTable<T> cancellable_;  // no row, or one with the greatest exponent at each such letter
  bool cancelling_settles_ = false;

  std::vector<Pair> batch_;
  VectorTable<T> sides_;  // two for each pair that is apart
  std::vector<Pairing> pairings_;
  std::vector<std::unique_ptr<Desk>> desks_;  // one for each thread
  std::size_t batch_limit_ = 1;
  std::size_t reduced_ = 0, admitted_ = 0;  // pairs of the batch that are past the first stage, and the second
  Id known_ = 0;                            // the rules that there were when the batch was taken
  std::size_t paired_ = 0;                  // slots that are past the third stage
  std::size_t rule_count_ = 0;              // the rules in those
  std::size_t since_refit_ = 0;
  std::size_t tidy_ = 0;  // so many right sides are known to be reduced

  // These decide only whether threads are worth waking: the calling thread's steps, in all and for a recent task.
  std::uint64_t steps_ = 0, steps_to_reduce_ = 0, steps_to_pair_ = 0;
  std::size_t helped_ = 0;
};

}  // namespace rw
