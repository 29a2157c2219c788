// Knuth-Bendix completion of words; words/plain_completion.py states the same procedure.
//
// Work goes in rounds under a rising length bound. A round collects a batch of rules, first from the
// equations that are due and then from the new overlaps within the bound, and rebuilds the index with it.
// The index is only read while the batch is collected. Long equations wait. Under shortlex the limit on
// new rules lags behind the bound, so that the short consequences of long overlaps come first.
//
// A pass over the equations or the rules is cut into stints, whose results are taken in order. Other threads
// work on the stints ahead, and whatever they do beyond the end of the batch is dropped. So the course is
// the same on any number of threads. They share the rebuild too.
//
// The procedure is a sequence of small moves. Each either takes effect or, if the meter or an allocation
// throws, leaves a valid state and is made again. So pauses do not alter its course.
#pragma once

#include "resolver.hpp"

namespace rw {

class Completion {
 public:
  // An automaton with more nodes outgrows the cache, and then it pays to reduce several words at once.
  static constexpr std::size_t usual_cached_nodes = 1 << 15;

  Completion(std::size_t letters, const EquationList& relations, Ordering ordering,
             const std::vector<Letter>& invertible, std::size_t cached_nodes = usual_cached_nodes);

  // Returns when done, when the meter expires, or when the rules come to number more than `max_rules`.
  // Only the calling thread uses the meter.
  void run(std::size_t max_rules, Meter& meter, std::size_t threads = 1);

  bool done() const { return phase_ == Phase::done; }
  std::size_t rule_count() const { return index_.automaton.rule_count(); }
  std::size_t pending() const { return queue_.size() + batch_.size(); }
  const Index& index() const { return index_; }

  // The rules in use, ascending by left side.
  std::vector<RuleId> sorted_rules() const;

 private:
  enum class Phase { select, equations, overlaps, admit, tidy, finish, done };

  static constexpr Length first_bound = 2;

  void select();
  void begin_pass(Phase phase, std::size_t size);
  Pass pass() const;
  void advance(Crew& crew, Meter& meter);
  void plan(std::size_t stints);
  void work_ahead(Crew& crew, Meter& meter);
  void collect(Stint& stint);
  void end_sweep();
  void raise_limit(Length limit);
  void admit(Crew& crew, Meter& meter);
  void start_afresh() noexcept;
  void tidy(Crew& crew, Meter& meter);

  bool batch_is_full(std::size_t more_rules, std::uint64_t more_work) const;

  std::size_t letters_, cached_nodes_;
  Ordering ordering_;
  Inverses inverses_;
  Index index_;
  Index spare_;  // the next index is built here, in memory that is already mapped
  EquationQueue queue_;
  EquationList batch_;

  Phase phase_ = Phase::select;
  Round round_ = 0;
  bool opening_;
  Length bound_;                     // on overlaps
  Length limit_ = first_bound;       // on the sides of new rules; at most the bound
  std::size_t held_back_ = 0;        // equations postponed since the limit was raised for their sake
  std::size_t peak_ = 0;             // the most rules since the last collapse
  std::uint64_t total_work_ = 0;
  std::uint64_t work_ = 0;           // since the last rebuild
  std::uint64_t rebuild_work_ = 0;   // of the last rebuild
  std::size_t untidy_ = 0;           // rules added since all right sides were reduced

  std::optional<std::vector<RuleId>> reducible_;  // the right sides that `tidy` has yet to reduce, once it has looked

  std::vector<RuleId> by_length_;    // the order of a sweep over the overlaps
  Length next_overlap_ = unbounded;  // no unresolved overlap of a swept rule is shorter

  // The current pass.
  std::size_t pass_size_ = 0;
  std::size_t collected_ = 0;
  std::vector<Stint> stints_;  // those from `next_stint_` to `end_stint_` come next
  std::size_t next_stint_ = 0, end_stint_ = 0;

  std::vector<Resolver> resolvers_;  // by member of the crew
  Reducer reducer_;
};

}  // namespace rw
