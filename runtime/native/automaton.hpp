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
    std::uint32_t first_edge;  // its edges end where those of the next node begin
    NodeId failure;            // the longest proper suffix that is a node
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
  std::size_t node_count() const { return nodes_.size() - 1; }
  std::size_t letter_count() const { return letters_; }

  // Where full rows would be too large, only the start state has one.
  bool is_dense() const { return dense_; }
  const State* table() const { return table_.data(); }

  State step(State state, Letter letter) const {
    return dense_ ? table_[std::size_t(state) + letter] : sparse_step(state, letter);
  }

  State state_of(NodeId node) const { return static_cast<State>(node * stride_); }
  const Node& node(NodeId id) const { return nodes_[id]; }
  std::uint32_t end_edge(NodeId id) const { return nodes_[id + 1].first_edge; }
  const Edge& edge(std::uint32_t id) const { return edges_[id]; }

  // Whether each of up to `scan_width` words contains a left side: a bit for each, the first lowest.
  static constexpr std::size_t scan_width = 8;
  unsigned reducible(std::span<const WordView> words) const;

  // The longest proper suffix of a left side that is a node.
  NodeId suffix(RuleId rule) const { return suffixes_[rule]; }

 private:
  static constexpr NodeId unused = ~NodeId{0};

  // Where the nodes of one depth lie, and the edges that leave them.
  struct Level {
    NodeId node;
    std::uint32_t edge;

    void operator+=(const Level& more) { node += more.node, edge += more.edge; }
  };

  // Consecutive rules that one thread puts into the trie.
  struct Part {
    RuleId end;
    std::vector<Level> levels;  // by depth: where its next node and edge go
  };

  State sparse_step(State state, Letter letter) const;
  void compare_neighbours(const RuleTable& rules, Crew& crew, Meter& meter);
  std::vector<Part> measure(const RuleTable& rules, std::size_t threads, Meter& meter);
  void allocate(Meter& meter);
  void lay_trie(const RuleTable& rules, RuleId first, Part& part, Meter& meter);
  void link(NodeId first, NodeId end);
  void summarise(std::uint32_t first, std::uint32_t end);

  bool dense_ = true;
  std::uint32_t stride_ = 1;
  std::size_t letters_ = 0, rule_count_ = 0;
  Buffer<State> table_;
  Buffer<Node> nodes_;  // and one more, for the end of the last node's edges
  Buffer<Edge> edges_;
  Buffer<NodeId> suffixes_;
  Buffer<Length> shared_;      // by rule, the letters of its left side that earlier rules put into the trie
  std::vector<Level> levels_;  // by depth: the beginnings; the last level is empty
};

}  // namespace rw
