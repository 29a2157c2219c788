// The part of completion that only reads the index, and so may run on any thread.
#pragma once

#include "batch_reducer.hpp"
#include "overlaps.hpp"
#include "simplifier.hpp"

namespace rw {

// A few consecutive rules or equations of a pass, and what has come of them so far. That depends neither on the
// threads that did the work nor on their pauses.
struct alignas(64) Stint {
  std::size_t first = 0, end = 0;
  bool listed = false;
  std::size_t pairs = 0, resolved = 0;  // the equations, or the overlaps once they are listed
  std::uint64_t work = 0;
  std::vector<Overlap> overlaps;
  std::vector<Length> next_overlaps;  // by rule: none of its unresolved overlaps is shorter
  EquationList rules, postponed;
  std::vector<Length> dues;  // of the postponed equations

  void assign(std::size_t from, std::size_t to);
  void postpone(const Equation& equation, Length due);
  bool finished() const { return listed && resolved == pairs; }
};

// What holds throughout one pass over the rules, or over the equations that are due.
struct Pass {
  const Index& index;
  const Ordering& ordering;
  const Inverses& inverses;
  Length bound;  // on overlaps
  Length limit;  // on the sides of new rules

  std::span<const RuleId> rules;
  std::size_t scouts;  // so many of them, the shortest, have a bound of their own
  Length scout_bound;

  const EquationList* equations;  // null in a pass over the rules
  std::size_t size;
  bool senior;      // the equations were given, or were rules before
  bool in_batches;  // several words are reduced at once

  Length bound_at(std::size_t position) const { return position < scouts ? scout_bound : bound; }

  // Equations leave the queue from the back.
  Equation equation(std::size_t position) const { return (*equations)[size - 1 - position]; }
};

// Steps after which a reduction is postponed, since rules may lengthen a word exponentially.
std::uint64_t patience(Length bound);

class alignas(64) Resolver {
 public:
  // Works until the stint is finished or the meter expires. If this throws, the stint can still be resumed.
  void advance(const Pass& pass, Stint& stint, Meter& meter);

 private:
  void list(const Pass& pass, Stint& stint, Meter& meter);
  void resolve_group(const Pass& pass, Stint& stint, Meter& meter);
  void resolve_alone(const Pass& pass, Stint& stint, Meter& meter);
  void keep_unless_joined(WordView u, WordView v, const Pass& pass, Stint& stint, Meter& meter);

  OverlapFinder finder_;
  BatchReducer batch_;
  Reducer first_, second_;
  ScannedWord left_, right_;
  std::optional<RuleId> scanned_;  // the rule of those two
  Word balanced_;
};

}  // namespace rw
