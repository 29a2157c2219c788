// Turns two equal, reduced words into a rule: cancelled, oriented and balanced.
#pragma once

#include "equations.hpp"
#include "index.hpp"
#include "ordering.hpp"

namespace rw {

// What is known of each letter's inverse.
class Inverses {
 public:
  Inverses(std::size_t letters, const std::vector<Letter>& invertible);

  bool is_invertible(Letter letter) const { return invertible_[letter]; }

  // The letter y of a current rule `y x -> 1`, else `no_letter`. Only a current rule may
  // justify moving x across an equation, or the inverse laws could be used to discard themselves.
  Letter before(Letter x) const { return before_[x]; }

  void update(const Index& index) noexcept;

 private:
  std::vector<bool> invertible_;
  Word before_;
};

// `u` and `v` are irreducible and differ. The result's left side is irreducible and the larger.
// Its right side may lie in `right`.
Equation make_rule(WordView u, WordView v, const Ordering& ordering, const Inverses& inverses, Word& right,
                   Meter& meter);

}  // namespace rw
