// Knuth-Bendix completion of words; words/plain_completion.py states the same procedure.
//
// Work goes in rounds under a rising length bound. A round collects a batch of rules, first from the
// equations that are due and then from the new overlaps within the bound, and rebuilds the index with it.
// The index is only read while the batch is collected. Long equations wait; none is discarded.
//
// The procedure is a sequence of small moves. Each either takes effect or, if the meter or an allocation
// throws, leaves a valid state and is made again. So pauses do not alter its course.
#pragma once

#include "overlaps.hpp"
#include "simplifier.hpp"

namespace rw {

class Completion {
 public:
  Completion(std::size_t letters, std::vector<Equation> relations, Ordering ordering,
             const std::vector<Letter>& invertible);

  // Returns when done, when the meter expires, or when the rules come to number more than `max_rules`.
  void run(std::size_t max_rules, Meter& meter);

  bool done() const { return phase_ == Phase::done; }
  std::size_t rule_count() const { return index_.automaton.rule_count(); }
  std::size_t pending() const { return queue_.size() + batch_.size(); }
  const Index& index() const { return index_; }

  // The rules in use, ascending by left side.
  std::vector<RuleId> sorted_rules() const;

 private:
  enum class Phase { select, find_overlaps, resolve, admit, tidy, finish, done };

  void select(Meter& meter);
  void find_overlaps(Meter& meter);
  void resolve(Meter& meter);
  void end_sweep();
  void admit(Meter& meter);
  void merge_batch(RuleTable& merged, Meter& meter);
  void tidy(Meter& meter);

  bool reduce_both(std::size_t length, Meter& meter);
  void keep_unless_joined(Length allowance, Meter& meter);
  bool batch_is_full() const;
  std::uint64_t patience() const;
  Length later() const;

  std::size_t letters_;
  Ordering ordering_;
  Inverses inverses_;
  Index index_;
  Index spare_;  // the next index is built here, in memory that is already mapped
  EquationQueue queue_;
  std::vector<Equation> batch_;

  Phase phase_ = Phase::select;
  Round round_ = 0;
  Length bound_ = 2;
  std::uint64_t work_ = 0;           // since the last rebuild
  std::uint64_t rebuild_work_ = 0;   // of the last rebuild
  std::size_t untidy_ = 0;           // rules added since all right sides were reduced
  RuleId tidied_ = 0;                // progress of `tidy`

  // The sweep over the overlaps.
  std::vector<RuleId> by_length_;
  std::size_t swept_ = 0;
  Length next_overlap_ = unbounded;  // no unresolved overlap of a swept rule is shorter
  Length next_of_rule_ = unbounded;
  std::vector<Overlap> overlaps_;    // of the rule `by_length_[swept_]`
  ScannedWord left_, right_;         // its sides

  OverlapFinder finder_;
  Reducer first_, second_;
};

}  // namespace rw
