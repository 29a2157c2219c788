// The Aho-Corasick automaton of a table's left sides. It is built whole, and only read afterwards.
#pragma once

#include "crew.hpp"
#include "meter.hpp"
#include "rule_table.hpp"

namespace rw {

// A state is the offset of its row of transitions, so that a step is one load. The start state is 0.
// A negative value is the complement of the rule whose left side has just been read.
using State = std::int32_t;

inline bool is_match(State state) { return state < 0; }
inline RuleId matched_rule(State state) { return static_cast<RuleId>(~state); }

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

class Automaton {
 public:
  using NodeId = std::uint32_t;

  // A proper prefix of a left side. Nodes are numbered breadth first, which keeps the busy ones together.
  struct Node {
    std::uint32_t first_edge, end_edge;
    NodeId failure;  // the longest proper suffix that is a node
    Length depth;
  };

  // An edge of the trie, with a summary of the left sides in use beyond it. If there are none, `shortest` is unbounded.
  struct Edge {
    std::int32_t target;        // a node, or the complement of a rule
    std::uint32_t first_child;  // the edges of the target, repeated here to spare a load
    std::uint16_t children;
    Letter letter;
    Length shortest, longest;
    Round newest;
  };

  // `rules` ascend lexicographically by left side, and no left side is empty. A rule is left out if its
  // left side contains another, or repeats that of an earlier rule.
  void build(const RuleTable& rules, std::size_t letters, Crew& crew, Meter& meter);

  bool uses(RuleId rule) const { return suffixes_[rule] != unused; }
  std::size_t rule_count() const { return rule_count_; }
  std::size_t node_count() const { return nodes_.size(); }

  // Where full rows would be too large, only the start state has one.
  bool is_dense() const { return dense_; }
  const State* table() const { return table_.data(); }

  State step(State state, Letter letter) const {
    return dense_ ? table_[std::size_t(state) + letter] : sparse_step(state, letter);
  }

  State state_of(NodeId node) const { return static_cast<State>(node * stride_); }
  const Node& node(NodeId id) const { return nodes_[id]; }
  const Edge& edge(std::uint32_t id) const { return edges_[id]; }

  // The longest proper suffix of a left side that is a node.
  NodeId suffix(RuleId rule) const { return suffixes_[rule]; }

 private:
  static constexpr NodeId unused = ~NodeId{0};

  // Where the nodes of one depth lie, and the edges that leave them.
  struct Level {
    NodeId node;
    std::uint32_t edge;
  };

  State sparse_step(State state, Letter letter) const;
  void measure(const RuleTable& rules, Meter& meter);
  void allocate(std::size_t letters, Meter& meter);
  void lay_trie(const RuleTable& rules, Meter& meter);
  void link(NodeId first, NodeId end);
  void summarise(std::uint32_t first, std::uint32_t end);

  bool dense_ = true;
  std::uint32_t stride_ = 1;
  std::size_t rule_count_ = 0;
  std::vector<State> table_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<NodeId> suffixes_;
  std::vector<Length> shared_;  // by rule, the letters of its left side that earlier rules put into the trie
  std::vector<Level> levels_;   // by depth: the beginnings, which `lay_trie` advances to the ends
};

}  // namespace rw
