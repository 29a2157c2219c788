// Rules with their automaton. Any number of threads may read one at a time.
#pragma once

#include "automaton.hpp"

namespace rw {

struct Index {
  RuleTable rules;
  Automaton automaton;
};

// What it cost to build the index with so many new rules, in the steps of a meter on one thread.
std::uint64_t rebuild_cost(const Index& index, std::size_t batch);

// The rules in use, shortest left side first.
std::vector<RuleId> order_by_length(const Index& index);

// The rules in use, born in the round `since` or later, whose right sides contain a left side. They descend.
std::vector<RuleId> reducible_right_sides(const Index& index, Round since, Crew& crew, Meter& meter);

}  // namespace rw
