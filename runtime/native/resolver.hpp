// The part of completion that only reads the index, and so may run on any thread.
#pragma once

#include "overlaps.hpp"
#include "simplifier.hpp"

namespace rw {

// A few consecutive rules or equations of a pass, and what has come of them so far. That depends neither on the
// threads that did the work nor on their pauses.
struct alignas(64) Stint {
  struct Postponed {
    Equation equation;
    Length due;
  };

  std::size_t first = 0, next = 0, end = 0;
  std::uint64_t work = 0;
  std::vector<Equation> rules;
  std::vector<Postponed> postponed;
  std::vector<Length> next_overlaps;  // by rule: none of its unresolved overlaps is shorter
  std::vector<Overlap> overlaps;      // those of the rule `next` that remain

  void assign(std::size_t from, std::size_t to);
  bool finished() const { return next == end; }
};

// What holds throughout one pass over the rules, or over the equations that are due.
struct Pass {
  const Index& index;
  const Ordering& ordering;
  const Inverses& inverses;
  Length bound;  // on overlaps
  Length limit;  // on the sides of new rules

  std::span<const RuleId> rules;
  const Equation* equations;  // null in a pass over the rules
  std::size_t size;
  bool senior;  // the equations were given, or were rules before

  // Equations leave the queue from the back.
  const Equation& equation(std::size_t position) const { return equations[size - 1 - position]; }
};

// Steps after which a reduction is postponed, since rules may lengthen a word exponentially.
std::uint64_t patience(Length bound);

class alignas(64) Resolver {
 public:
  // Works until the stint is finished or the meter expires. If this throws, the stint can still be resumed.
  void advance(const Pass& pass, Stint& stint, Meter& meter);

 private:
  void resolve_equation(const Pass& pass, Stint& stint, Meter& meter);
  void list_overlaps(const Pass& pass, Stint& stint, Meter& meter);
  void resolve_overlaps(const Pass& pass, Stint& stint, Meter& meter);
  bool reduce_both(const Pass& pass, std::size_t length, Meter& meter);
  void keep_unless_joined(const Pass& pass, Length limit, Stint& stint, Meter& meter);

  OverlapFinder finder_;
  ScannedWord left_, right_;
  Reducer first_, second_;
};

}  // namespace rw
