#include "overlaps.hpp"

namespace rw {

Length OverlapFinder::find(const Index& index, RuleId first, Length bound, std::vector<Overlap>& found,
                           Meter& meter) {
  const Automaton& automaton = index.automaton;
  const Resolved resolved = index.rules.history(first).resolved;
  const auto length = static_cast<Length>(index.rules.left(first).size());
  if (length >= bound) return length + 1;

  const Automaton::NodeId longest_suffix = automaton.suffix(first);
  const State start = automaton.state_of(longest_suffix);
  level_.clear();
  for (auto suffix = longest_suffix; suffix != 0; suffix = automaton.node(suffix).failure) {
    const Automaton::Node& node = automaton.node(suffix);
    prefetch(&automaton.edge(node.first_edge));
    level_.push_back({node.first_edge, automaton.end_edge(suffix), length - node.depth, start});
  }

  // Breadth first, so that the memory for many branches is fetched at once.
  const bool only_newer = bound < resolved.next;
  Length next = only_newer ? resolved.next : unbounded;
  for (; !level_.empty(); level_.swap(next_level_)) {
    std::uint64_t steps = 0;
    next_level_.clear();
    for (const auto [first_edge, end_edge, offset, state] : level_) {
      steps += 2 + 2 * (end_edge - first_edge);
      for (std::uint32_t id = first_edge; id < end_edge; ++id) {
        const Automaton::Edge& edge = automaton.edge(id);
        if (edge.newest <= resolved.round && (only_newer || offset + edge.longest <= resolved.length)) continue;
        if (edge.shortest == unbounded) continue;
        if (offset + edge.shortest > bound) {
          next = std::min(next, offset + edge.shortest);
        } else if (is_match(edge.target)) {
          found.push_back({first, matched_rule(edge.target), offset});
        } else if (const State after = automaton.step(state, edge.letter); !is_match(after)) {
          prefetch(&automaton.edge(edge.first_child));
          if (automaton.is_dense()) prefetch(automaton.table() + after);
          next_level_.push_back({edge.first_child, edge.first_child + edge.children, offset, after});
        }
      }
    }
    meter.spend(steps);
  }
  return next;
}

}  // namespace rw
