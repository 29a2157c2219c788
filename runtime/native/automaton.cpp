#include "automaton.hpp"

namespace rw {
namespace {

// Rows are dense while the table is small, or the alphabet is and the table stays within a gigabyte.
bool fits_dense(std::size_t nodes, std::size_t letters) {
  const std::size_t entries = nodes * letters;
  return entries <= (1 << 22) || (letters <= 16 && entries <= (1 << 28)) ||
         (letters <= 256 && entries <= (1 << 25));
}

// An upper bound: the nodes of the trie before any rule is left out.
std::size_t count_nodes(const RuleTable& rules, Meter& meter) {
  std::size_t count = 1;
  WordView previous;
  for (RuleId id = 0; id < rules.size(); ++id) {
    const WordView prefix = rules.left(id).first(rules.left(id).size() - 1);
    count += prefix.end() - std::ranges::mismatch(prefix, previous).in1;
    previous = prefix;
    meter.spend(1 + prefix.size() / 4);
  }
  return count;
}

// Empties `items`, with room to spare so that the next builds find their pages mapped.
template <class T>
void make_room(std::vector<T>& items, std::size_t count, Meter& meter) {
  items.clear();
  if (count <= items.capacity()) return;
  items = std::vector<T>();
  meter.reserve(count * sizeof(T));
  items.reserve(2 * count);
}

}  // namespace

void Automaton::build(const RuleTable& rules, std::size_t letters, Meter& meter) {
  allocate(rules, letters, meter);
  nodes_.push_back({});
  ranges_.push_back({0, rules.size()});
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    expand(id, rules);
    meter.spend(8 + stride_ / 8);
  }
  summarise(meter);
}

void Automaton::allocate(const RuleTable& rules, std::size_t letters, Meter& meter) {
  const std::size_t nodes = count_nodes(rules, meter);
  dense_ = fits_dense(nodes, letters);
  stride_ = dense_ ? static_cast<std::uint32_t>(letters) : 1;
  const std::size_t entries = dense_ ? nodes * letters : letters;
  if (entries > table_.capacity()) make_room(table_, entries, meter);
  table_.resize(entries);
  std::fill_n(table_.begin(), letters, 0);
  make_room(nodes_, nodes, meter);
  make_room(ranges_, nodes, meter);
  make_room(edges_, nodes + rules.size(), meter);
  suffixes_.assign(rules.size(), unused);
  rule_count_ = 0;
}

// Gives a node its row and its children. Every shallower node has them already.
void Automaton::expand(NodeId id, const RuleTable& rules) {
  const Length depth = nodes_[id].depth;
  const State failure = state_of(nodes_[id].failure);
  State* const row = dense_ || id == 0 ? table_.data() + state_of(id) : nullptr;
  if (dense_ && id != 0) std::copy_n(table_.data() + failure, stride_, row);

  const auto letter_of = [&](const RuleTable::Sides& sides) { return rules.letters()[sides.left_start + depth]; };
  const RuleTable::Sides* const sides = rules.sides();
  const auto [first_rule, end_rule] = ranges_[id];
  nodes_[id].first_edge = static_cast<std::uint32_t>(edges_.size());
  for (RuleId first = first_rule, end; first < end_rule; first = end) {
    const Letter letter = letter_of(sides[first]);
    end = end_rule;
    if (letter_of(sides[end - 1]) != letter)
      end = RuleId(std::ranges::upper_bound(sides + first + 1, sides + end - 1, letter, {}, letter_of) - sides);

    const State fallback = id == 0 ? 0 : step(failure, letter);
    if (is_match(fallback)) continue;
    const NodeId suffix = NodeId(fallback) / stride_;
    if (sides[first].left_length == depth + 1) {
      suffixes_[first] = suffix;
      ++rule_count_;
      edges_.push_back({~State(first), letter, depth + 1, depth + 1, rules.history(first).born});
      if (row) row[letter] = ~State(first);
    } else {
      const auto child = static_cast<NodeId>(nodes_.size());
      nodes_.push_back({0, 0, suffix, depth + 1});
      ranges_.push_back({first, end});
      edges_.push_back({std::int32_t(child), letter, unbounded, 0, 0});
      if (row) row[letter] = state_of(child);
    }
  }
  nodes_[id].end_edge = static_cast<std::uint32_t>(edges_.size());
}

void Automaton::summarise(Meter& meter) {
  for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge) {
    if (is_match(edge->target)) continue;
    const Node& child = nodes_[edge->target];
    for (std::uint32_t next = child.first_edge; next < child.end_edge; ++next) {
      edge->shortest = std::min(edge->shortest, edges_[next].shortest);
      edge->longest = std::max(edge->longest, edges_[next].longest);
      edge->newest = std::max(edge->newest, edges_[next].newest);
    }
    meter.spend(2);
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
