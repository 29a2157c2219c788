// Finds the left sides that divide a vector.
//
// A node splits its left sides by whether one exponent reaches a threshold; a search enters the upper half
// only if the vector's does too. Masks of such threshold tests reject most subtrees and entries at once.
#pragma once

#include "exponents.hpp"

namespace rw {

template <class T>
class DivisorTree {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = ~Id{0};

  DivisorTree(const VectorTable<T>& lefts, std::size_t width)
      : lefts_(lefts), width_(width), thresholds_(std::max<std::size_t>(width, 64)), nodes_(1) {}

  // Fits the masks and the splits to these left sides.
  void rebuild(const std::vector<Id>& ids) {
    choose_thresholds(ids);
    nodes_.assign(1, {});
    for (const Id id : ids) nodes_[0].entries.push_back({mask(lefts_[id]), id});
    for (std::size_t at = 0; at < nodes_.size(); ++at) split(at);
  }

  void insert(Id id) {
    const Entry entry{mask(lefts_[id]), id};
    const std::size_t at = descend(lefts_[id], [&](Node& node) { node.common &= entry.mask; });
    nodes_[at].entries.push_back(entry);
    split(at);
  }

  void erase(Id id) {
    const std::size_t at = descend(lefts_[id], [](Node&) {});
    std::erase_if(nodes_[at].entries, [&](const Entry& entry) { return entry.id == id; });
  }

  // A left side that divides `w` and is accepted, or `none`.
  template <class Accept>
  Id find(const T* w, Accept accept) const {
    const std::uint64_t lacking = ~mask(w);
    std::uint32_t waiting[max_depth + 1];
    std::size_t count = 0;
    for (std::uint32_t at = 0;; at = waiting[--count]) {
      const Node* node = &nodes_[at];
      while (!(node->common & lacking)) {
        if (!node->lower) {
          for (const Entry& entry : node->entries)
            if (!(entry.mask & lacking) && divides(lefts_[entry.id], w, width_) && accept(entry.id)) return entry.id;
          break;
        }
        const bool reaches = w[node->letter] >= node->threshold;
        waiting[count] = node->lower;
        count += reaches;
        node = &nodes_[node->lower + reaches];
      }
      if (count == 0) return none;
    }
  }

 private:
  static constexpr std::size_t leaf_size = 24;
  static constexpr std::uint32_t max_depth = 96;

  struct Entry {
    std::uint64_t mask;
    Id id;
  };

  struct Node {
    std::uint64_t common = ~std::uint64_t{0};  // bits that every mask below has
    std::uint32_t lower = 0;                   // the upper half follows it; 0 in a leaf
    std::uint32_t letter = 0, depth = 0;
    T threshold = 0;
    std::vector<Entry> entries;
  };

  // Narrow vectors are tested several times over, against different thresholds.
  std::uint64_t mask(const T* w) const {
    std::uint64_t bits = 0;
    for (std::size_t at = 0, from = 0; at < thresholds_.size(); at += lanes) {
      bits |= std::uint64_t{exceeding(w + from, &thresholds_[at])} << (at % 64);
      from = from + lanes == width_ ? 0 : from + lanes;
    }
    return bits;
  }

  void choose_thresholds(const std::vector<Id>& ids) {
    std::vector<T> values;
    for (std::size_t letter = 0; letter + width_ < thresholds_.size(); ++letter) {
      if (letter == width_) break;
      values.clear();
      for (const Id id : ids)
        if (lefts_[id][letter] > 0) values.push_back(lefts_[id][letter]);
      std::ranges::sort(values);
      const std::size_t layers = (thresholds_.size() - letter + width_ - 1) / width_;
      for (std::size_t layer = 1; layer < layers && !values.empty(); ++layer) {
        const T below = thresholds_[letter + (layer - 1) * width_];
        thresholds_[letter + layer * width_] = std::max<T>(below + 1, values[values.size() * layer / layers] - 1);
      }
    }
  }

  template <class Visit>
  std::size_t descend(const T* w, Visit visit) {
    std::size_t at = 0;
    for (; visit(nodes_[at]), nodes_[at].lower;) at = nodes_[at].lower + (w[nodes_[at].letter] >= nodes_[at].threshold);
    return at;
  }

  // Halves a full leaf as evenly as the mean of some exponent allows.
  void split(std::size_t at) {
    std::vector<Entry>& entries = nodes_[at].entries;
    for (const Entry& entry : entries) nodes_[at].common &= entry.mask;
    if (entries.size() <= leaf_size || nodes_[at].depth == max_depth) return;
    std::vector<std::int64_t> sums(width_), above(width_);
    for (const Entry& entry : entries) for_lanes(width_, [&](std::size_t i) { sums[i] += lefts_[entry.id][i]; });
    for (std::int64_t& sum : sums) sum = sum / std::int64_t(entries.size()) + 1;
    for (const Entry& entry : entries) for_lanes(width_, [&](std::size_t i) { above[i] += lefts_[entry.id][i] >= sums[i]; });
    const auto balance = [&](std::int64_t count) { return std::min(count, std::int64_t(entries.size()) - count); };
    const auto letter = std::uint32_t(std::ranges::max_element(above, {}, balance) - above.begin());

    Node halves[2];
    for (const Entry& entry : entries) {
      Node& half = halves[lefts_[entry.id][letter] >= sums[letter]];
      half.entries.push_back(entry);
      half.common &= entry.mask;
    }
    entries = {};
    halves[0].depth = halves[1].depth = nodes_[at].depth + 1;
    nodes_[at].letter = letter;
    nodes_[at].threshold = T(sums[letter]);
    nodes_[at].lower = std::uint32_t(nodes_.size());
    for (Node& half : halves) nodes_.push_back(std::move(half));
  }

  const VectorTable<T>& lefts_;
  std::size_t width_;
  std::vector<T> thresholds_;
  std::vector<Node> nodes_;
};

}  // namespace rw
