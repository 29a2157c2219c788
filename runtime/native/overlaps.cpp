#include "overlaps.hpp"

namespace rw {

Length OverlapFinder::find(const Index& index, RuleId first, Length bound, std::vector<Overlap>& found,
                           Meter& meter) {
  const Automaton& automaton = index.automaton;
  const Resolved resolved = index.rules.history(first).resolved;
  const auto length = static_cast<Length>(index.rules.left(first).size());
  if (length >= bound) return length + 1;

  const bool only_newer = bound < resolved.next;
  Length next = only_newer ? resolved.next : unbounded;
  const Automaton::NodeId longest_suffix = automaton.suffix(first);
  for (auto suffix = longest_suffix; suffix != 0; suffix = automaton.node(suffix).failure) {
    const Length offset = length - automaton.node(suffix).depth;
    std::uint64_t steps = 0;
    branches_.clear();
    for (Branch branch{suffix, automaton.state_of(longest_suffix)};;) {
      const Automaton::Node& node = automaton.node(branch.node);
      steps += 2 + 2 * (node.end_edge - node.first_edge);
      for (std::uint32_t id = node.first_edge; id < node.end_edge; ++id) {
        const Automaton::Edge& edge = automaton.edge(id);
        if (edge.newest <= resolved.round && (only_newer || offset + edge.longest <= resolved.length)) continue;
        if (edge.shortest == unbounded) continue;
        if (offset + edge.shortest > bound) {
          next = std::min(next, offset + edge.shortest);
        } else if (is_match(edge.target)) {
          found.push_back({matched_rule(edge.target), offset});
        } else if (const State state = automaton.step(branch.state, edge.letter); !is_match(state)) {
          branches_.push_back({Automaton::NodeId(edge.target), state});
        }
      }
      if (branches_.empty()) break;
      branch = branches_.back();
      branches_.pop_back();
    }
    meter.spend(steps);
  }
  return next;
}

}  // namespace rw
