#include "automaton.hpp"

namespace rw {
namespace {

// Rows are dense while the table is small, or the alphabet is and the table stays within a gigabyte.
bool fits_dense(std::size_t nodes, std::size_t letters) {
  const std::size_t entries = nodes * letters;
  return entries <= (1 << 22) || (letters <= 16 && entries <= (1 << 28)) ||
         (letters <= 256 && entries <= (1 << 25));
}

constexpr std::size_t piece = 256;  // of rules, nodes or edges, for one thread

}  // namespace

void Automaton::build(const RuleTable& rules, std::size_t letters, Crew& crew, Meter& meter) {
  letters_ = letters;
  compare_neighbours(rules, crew, meter);
  std::vector<Part> parts = measure(rules, crew.size(), meter);
  allocate(meter);
  crew.split(0, parts.size(), 1, meter, [&](std::size_t part, std::size_t, Meter& own) {
    lay_trie(rules, part == 0 ? 0 : parts[part - 1].end, parts[part], own);
  });
  for (std::size_t depth = 0; depth + 1 < levels_.size(); ++depth)
    crew.split(levels_[depth].node, levels_[depth + 1].node, piece, meter, [&](auto first, auto end, Meter& own) {
      link(NodeId(first), NodeId(end));
      own.spend((end - first) * (6 + stride_ / 8));
    });
  for (std::size_t depth = levels_.size() - 1; depth-- > 0;)
    crew.split(levels_[depth].edge, levels_[depth + 1].edge, piece, meter, [&](auto first, auto end, Meter& own) {
      summarise(std::uint32_t(first), std::uint32_t(end));
      own.spend(2 * (end - first));
    });
  rule_count_ = rules.size() - std::ranges::count(suffixes_, unused);
}

void Automaton::compare_neighbours(const RuleTable& rules, Crew& crew, Meter& meter) {
  make_room(shared_, rules.size(), meter);
  make_room(suffixes_, rules.size(), meter);
  crew.split(0, rules.size(), piece, meter, [&](std::size_t first, std::size_t end, Meter& own) {
    for (auto id = RuleId(first); id < end; ++id) {
      shared_[id] = id == 0 ? 0 : Length(shared_prefix(rules.left(id - 1), rules.left(id)));
      suffixes_[id] = unused;
      own.spend(1 + shared_[id] / 4);
    }
  });
}

// Finds how many nodes and edges each depth has, and so where they begin: in the whole trie, and for each part.
std::vector<Automaton::Part> Automaton::measure(const RuleTable& rules, std::size_t threads, Meter& meter) {
  // At first each level holds the difference between its counts and those of the level before.
  levels_.assign({{1, 0}, {~NodeId{0}, 0}});
  std::vector<Part> parts;
  const std::size_t part_size = std::max(piece, rules.size() / (threads == 1 ? 1 : 2 * threads) + 1);
  Length previous = unbounded;  // the length of the last left side that went into the trie
  RuleId id = 0;
  do {
    parts.push_back({RuleId(std::min<std::size_t>(id + part_size, rules.size())), levels_});
    for (const RuleId end = parts.back().end; id < end; ++id) {
      const auto length = Length(rules.left(id).size());
      if (shared_[id] >= previous) {
        shared_[id] = length;
        continue;
      }
      if (levels_.size() <= length) {
        meter.reserve((length - levels_.size() + 1) * sizeof(Level));
        levels_.resize(length + 1);
      }
      ++levels_[shared_[id]].edge, --levels_[length].edge;
      ++levels_[shared_[id] + 1].node, --levels_[length].node;
      previous = length;
    }
  } while (id < rules.size());

  Level count{0, 0}, start{0, 0};
  for (Level& level : levels_) {
    count += level;
    level = start;
    start += count;
  }
  for (Part& part : parts) {
    meter.reserve(levels_.size() * sizeof(Level));
    part.levels.resize(levels_.size());
    Level before{0, 0};
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      before += part.levels[depth];
      (part.levels[depth] = levels_[depth]) += before;
    }
    meter.spend(part_size + levels_.size());
  }
  return parts;
}

void Automaton::allocate(Meter& meter) {
  const auto [nodes, edges] = levels_.back();
  dense_ = fits_dense(nodes, letters_);
  stride_ = dense_ ? static_cast<std::uint32_t>(letters_) : 1;
  make_room(table_, dense_ ? nodes * letters_ : letters_, meter);
  std::fill_n(table_.begin(), letters_, 0);
  make_room(nodes_, std::size_t{nodes} + 1, meter);
  make_room(edges_, edges, meter);
  nodes_.front() = {0, 0, 0};
  nodes_.back() = {edges, unused, 0};
}

// One pass over the sorted left sides fills every level from left to right.
void Automaton::lay_trie(const RuleTable& rules, RuleId first, Part& part, Meter& meter) {
  Level* const levels = part.levels.data();
  for (RuleId id = first; id < part.end; ++id) {
    const WordView left = rules.left(id);
    const auto length = Length(left.size());
    if (shared_[id] == length) continue;
    for (Length depth = shared_[id]; depth + 1 < length; ++depth) {
      const NodeId child = levels[depth + 1].node++;
      edges_[levels[depth].edge++] = {std::int32_t(child), 0, 0, left[depth], unbounded, 0, 0};
      nodes_[child] = {levels[depth + 1].edge, unused, depth + 1};
      meter.spend(2);
    }
    edges_[levels[length - 1].edge++] = {~State(id), 0, 0, left.back(), length, length, rules.history(id).born};
    meter.spend(2);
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

    for (Edge& edge : std::span(edges_).subspan(node.first_edge, end_edge(id) - node.first_edge)) {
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
    edge.children = static_cast<std::uint16_t>(end_edge(edge.target) - child.first_edge);
    for (const Edge& next : std::span(edges_).subspan(edge.first_child, edge.children)) {
      edge.shortest = std::min(edge.shortest, next.shortest);
      edge.longest = std::max(edge.longest, next.longest);
      edge.newest = std::max(edge.newest, next.newest);
    }
  }
}

// The words are read in step, so that their waits for memory overlap.
unsigned Automaton::reducible(std::span<const WordView> words) const {
  State states[scan_width] = {};
  std::size_t read = 0;
  unsigned found = 0;
  if (dense_ && words.size() == scan_width) {
    State seen[scan_width] = {};
    for (const std::size_t common = std::ranges::min(words, {}, &WordView::size).size(); read < common; ++read)
      for (std::size_t k = 0; k < scan_width; ++k) {
        const State next = (table() + words[k][read])[states[k]];
        seen[k] |= next;
        states[k] = std::max(next, 0);
      }
    for (std::size_t k = 0; k < scan_width; ++k) states[k] = is_match(seen[k]) ? seen[k] : states[k];
  }
  for (std::size_t k = 0; k < words.size(); ++k) {
    State state = states[k];
    for (std::size_t at = read; at < words[k].size() && !is_match(state); ++at) state = step(state, words[k][at]);
    found |= unsigned(is_match(state)) << k;
  }
  return found;
}

State Automaton::sparse_step(State state, Letter letter) const {
  for (NodeId id = NodeId(state); id != 0; id = nodes_[id].failure) {
    const Edge* const end = edges_.data() + end_edge(id);
    const Edge* const edge =
        std::ranges::lower_bound(edges_.data() + nodes_[id].first_edge, end, letter, {}, &Edge::letter);
    if (edge != end && edge->letter == letter) return edge->target;
  }
  return table_[letter];
}

}  // namespace rw
