#include "automaton.hpp"

namespace rw {
namespace {

// Rows are dense while the table is small, or the alphabet is and the table stays within a gigabyte.
bool fits_dense(std::size_t nodes, std::size_t letters) {
  const std::size_t entries = nodes * letters;
  return entries <= (1 << 22) || (letters <= 16 && entries <= (1 << 28)) ||
         (letters <= 256 && entries <= (1 << 25));
}

// Resizes `items`, with room to spare so that the next builds find their pages mapped. The contents are arbitrary.
template <class T>
void make_room(std::vector<T>& items, std::size_t count, Meter& meter) {
  if (count > items.capacity()) {
    items = std::vector<T>();
    meter.reserve(count * sizeof(T));
    items.reserve(2 * count);
  }
  items.resize(count);
}

// Visits a range on all threads, in slabs between which the meter is consulted.
template <class Visit>
void visit_all(std::uint32_t first, std::uint32_t end, std::uint64_t cost, Crew& crew, Meter& meter, Visit visit) {
  constexpr std::uint32_t slab = 1 << 16, piece = 256;
  while (first < end) {
    const std::uint32_t count = std::min(slab, end - first);
    crew.split(first, first + count, piece, visit);
    meter.spend(count * cost);
    first += count;
  }
}

}  // namespace

void Automaton::build(const RuleTable& rules, std::size_t letters, Crew& crew, Meter& meter) {
  measure(rules, meter);
  allocate(letters, meter);
  lay_trie(rules, meter);
  const auto start = [&](std::size_t depth) { return depth == 0 ? Level{0, 0} : levels_[depth - 1]; };
  for (std::size_t depth = 0; depth < levels_.size(); ++depth)
    visit_all(start(depth).node, levels_[depth].node, 6 + stride_ / 8, crew, meter,
              [&](std::size_t first, std::size_t end) { link(NodeId(first), NodeId(end)); });
  for (std::size_t depth = levels_.size(); depth-- > 0;)
    visit_all(start(depth).edge, levels_[depth].edge, 2, crew, meter,
              [&](std::size_t first, std::size_t end) { summarise(std::uint32_t(first), std::uint32_t(end)); });
  rule_count_ = rules.size() - std::ranges::count(suffixes_, unused);
}

// Finds how many nodes and edges each depth has, and so where they begin.
void Automaton::measure(const RuleTable& rules, Meter& meter) {
  make_room(shared_, rules.size(), meter);
  suffixes_.assign(rules.size(), unused);
  levels_.assign(2, {0, 0});
  WordView previous;
  // At first each level holds the difference between its counts and those of the level before.
  for (RuleId id = 0; id < rules.size(); ++id) {
    const WordView left = rules.left(id);
    const std::size_t shared = std::ranges::mismatch(left, previous).in1 - left.begin();
    meter.spend(1 + left.size() / 4);
    if (id > 0 && shared == previous.size()) {
      shared_[id] = Length(left.size());
      continue;
    }
    shared_[id] = Length(shared);
    if (levels_.size() <= left.size()) {
      meter.reserve((left.size() - levels_.size() + 1) * sizeof(Level));
      levels_.resize(left.size() + 1);
    }
    ++levels_[shared].edge, --levels_[left.size()].edge;
    ++levels_[shared + 1].node, --levels_[left.size()].node;
    previous = left;
  }
  ++levels_[0].node, --levels_[1].node;
  Level count{0, 0}, start{0, 0};
  for (Level& level : levels_) {
    count.node += level.node, count.edge += level.edge;
    level = start;
    start.node += count.node, start.edge += count.edge;
  }
}

void Automaton::allocate(std::size_t letters, Meter& meter) {
  const auto [nodes, edges] = levels_.back();  // the last level is empty
  dense_ = fits_dense(nodes, letters);
  stride_ = dense_ ? static_cast<std::uint32_t>(letters) : 1;
  make_room(table_, dense_ ? nodes * letters : letters, meter);
  std::fill_n(table_.begin(), letters, 0);
  make_room(nodes_, nodes, meter);
  make_room(edges_, edges, meter);
}

// One pass over the sorted left sides fills every level from left to right.
void Automaton::lay_trie(const RuleTable& rules, Meter& meter) {
  nodes_[levels_[0].node++] = {0, 0, 0, 0};
  for (RuleId id = 0; id < rules.size(); ++id) {
    const WordView left = rules.left(id);
    const auto length = Length(left.size());
    for (Length depth = shared_[id]; depth < length; ++depth) {
      Level &level = levels_[depth], &below = levels_[depth + 1];
      Edge& edge = edges_[level.edge++];
      nodes_[level.node - 1].end_edge = level.edge;
      if (depth + 1 == length) {
        edge = {~State(id), 0, 0, left[depth], length, length, rules.history(id).born};
      } else {
        edge = {std::int32_t(below.node), 0, 0, left[depth], unbounded, 0, 0};
        nodes_[below.node++] = {below.edge, below.edge, unused, depth + 1};
      }
      meter.spend(2);
    }
  }
}

// Gives nodes of one depth their rows, and their children their failure links. A node that has none by now
// contains a left side, and is out of reach.
void Automaton::link(NodeId first, NodeId end) {
  constexpr NodeId ahead = 8;
  const std::uint64_t reciprocal = (std::uint64_t{1} << 32) / std::max(stride_, 1u) + 1;  // exact on the states
  for (NodeId id = first; id < end; ++id) {
    if (dense_ && id + ahead < end && nodes_[id + ahead].failure != unused)
      prefetch(table_.data() + state_of(nodes_[id + ahead].failure));
    const Node node = nodes_[id];
    const bool reached = node.failure != unused;
    const State failure = reached ? state_of(node.failure) : 0;
    State* const row = dense_ || id == 0 ? table_.data() + state_of(id) : nullptr;
    if (dense_ && id != 0) std::copy_n(table_.data() + failure, stride_, row);

    for (Edge& edge : std::span(edges_).subspan(node.first_edge, node.end_edge - node.first_edge)) {
      const State fallback = !reached ? ~0 : id == 0 ? 0 : step(failure, edge.letter);
      if (is_match(fallback)) {
        edge = {fallback, 0, 0, edge.letter, unbounded, 0, 0};
        continue;
      }
      const auto suffix = NodeId(std::uint64_t(fallback) * reciprocal >> 32);
      if (is_match(edge.target)) suffixes_[matched_rule(edge.target)] = suffix;
      else nodes_[edge.target].failure = suffix;
      if (row) row[edge.letter] = is_match(edge.target) ? edge.target : state_of(edge.target);
    }
  }
}

// The edges are of one depth, and the deeper ones have their summaries.
void Automaton::summarise(std::uint32_t first, std::uint32_t end) {
  for (Edge& edge : std::span(edges_).subspan(first, end - first)) {
    if (is_match(edge.target)) continue;
    const Node& child = nodes_[edge.target];
    edge.first_child = child.first_edge;
    edge.children = static_cast<std::uint16_t>(child.end_edge - child.first_edge);
    for (const Edge& next : std::span(edges_).subspan(edge.first_child, edge.children)) {
      edge.shortest = std::min(edge.shortest, next.shortest);
      edge.longest = std::max(edge.longest, next.longest);
      edge.newest = std::max(edge.newest, next.newest);
    }
  }
}

State Automaton::sparse_step(State state, Letter letter) const {
  for (NodeId id = NodeId(state); id != 0; id = nodes_[id].failure) {
    const Edge* const end = edges_.data() + nodes_[id].end_edge;
    const Edge* const edge =
        std::ranges::lower_bound(edges_.data() + nodes_[id].first_edge, end, letter, {}, &Edge::letter);
    if (edge != end && edge->letter == letter) return edge->target;
  }
  return table_[letter];
}

}  // namespace rw
