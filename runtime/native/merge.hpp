// Merges new rules into a table that is sorted by left sides, on all threads.
#pragma once

#include "equations.hpp"
#include "index.hpp"
#include "ordering.hpp"

namespace rw {

// Fills `merged` with the rules that `old` uses and those of `batch`, in lexicographic order of left sides.
// Of rules with one left side, the old one comes first, then the new ones by right side, each once.
void merge(const Index& old, const EquationList& batch, Round born, const Ordering& ordering, RuleTable& merged,
           Crew& crew, Meter& meter);

}  // namespace rw
