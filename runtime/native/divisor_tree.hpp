// Finds the left sides that divide a vector.
//
// A node splits its left sides by whether one exponent reaches a threshold; a search enters the upper half
// only if the vector's does too. Masks of such threshold tests reject most subtrees, and a leaf's entries all at once.
#pragma once

#include <bit>
#include <functional>
#include <span>

#include "exponents.hpp"

namespace rw {

template <class T>
class DivisorTree {
 public:
  using Id = VectorRuleId;

  DivisorTree(const VectorTable<T>& lefts, std::size_t letters, Instructions instructions)
      : lefts_(lefts),
        letters_(letters),
        width_(width_for<T>(letters)),
        layers_(letters == 0 ? 1 : std::min(most_layers, (63 + letters) / letters)),
        instructions_(instructions),
        thresholds_(width_, layers_) {
    rebuild({});
  }

  // Fits the masks and the splits to these left sides.
  void rebuild(const std::vector<Id>& ids) {
    choose_thresholds(ids);
    std::vector<Entry> entries;
    entries.reserve(ids.size());
    for (const Id id : ids) entries.push_back(entry(id));
    nodes_.assign(1, {});
    leaves_.clear();
    spare_leaves_.clear();
    grow(0, entries, 0);
  }

  void insert(Id id) {
    const Entry added = entry(id);
    std::uint32_t at = 0, depth = 0;
    for (; nodes_[at].note(added), nodes_[at].lower; ++depth) at = nodes_[at].half(lefts_[id]);
    Leaf& leaf = leaves_[nodes_[at].leaf];
    if (leaf.used != full || depth == max_depth) return place(nodes_[at], added);
    std::vector<Entry> entries{added};
    for (const Id other : leaf.ids) entries.push_back(entry(other));
    spare_leaves_.push_back(nodes_[at].leaf);
    nodes_[at] = {};
    grow(at, entries, depth);
  }

  void erase(Id id) {
    std::uint32_t at = 0;
    while (nodes_[at].lower) at = nodes_[at].half(lefts_[id]);
    for (at = nodes_[at].leaf; at != no_leaf; at = leaves_[at].next)
      for (std::size_t lane = 0; lane < leaf_size; ++lane)
        if (leaves_[at].ids[lane] == id) leaves_[at].used &= ~(LaneBits{1} << lane);
  }

  // A left side, numbered `since` or later, that divides `w` and is accepted; or `no_vector_rule`.
  template <class Isa, class Accept>
  RW_INLINE Id find(Isa isa, const T* w, Id since, Accept accept) const {
    const std::uint64_t lacking = ~mask(isa, w);
    std::uint32_t waiting[max_depth + 1];
    std::size_t count = 0;
    for (std::uint32_t at = 0;; at = waiting[--count]) {
      const Node* node = &nodes_[at];
      while (!(node->common & lacking) && node->newest >= since) {
        if (!node->lower) {
          std::uint32_t next = node->leaf;
          do {
            const Leaf& leaf = leaves_[next];
            for (LaneBits fitting = Isa::avoiding(leaf.masks, lacking) & leaf.used; fitting; fitting &= fitting - 1) {
              const Id id = leaf.ids[std::countr_zero(fitting)];
              if (id >= since && divides(isa, lefts_[id], w, width_) && accept(id)) return id;
            }
            next = leaf.next;
          } while (next != no_leaf);
          break;
        }
        const bool reaches = w[node->letter] >= node->threshold;
        waiting[count] = node->lower;
        count += reaches;
        node = &nodes_[node->lower + reaches];
      }
      if (count == 0) return no_vector_rule;
    }
  }

 private:
  static constexpr std::size_t leaf_size = block_bytes, most_layers = 16, sample_size = 64;
  static constexpr std::uint32_t max_depth = 96, no_leaf = ~std::uint32_t{0};
  static constexpr LaneBits full = ~LaneBits{0};

  struct Entry {
    std::uint64_t mask;
    Id id;
  };

  struct alignas(block_bytes) Leaf {
    MaskRows masks = {};
    LaneBits used = 0;
    std::uint32_t next = no_leaf;  // only at the greatest depth
    Id ids[leaf_size] = {};
  };

  struct Node {
    std::uint64_t common = ~std::uint64_t{0};  // bits that every mask below has
    Id newest = 0;
    std::uint32_t lower = 0;  // the upper half follows it; 0 in a leaf
    std::uint32_t letter = 0, leaf = no_leaf;
    T threshold = 0;

    std::uint32_t half(const T* w) const { return lower + (w[letter] >= threshold); }

    void note(const Entry& entry) {
      common &= entry.mask;
      newest = std::max(newest, entry.id);
    }
  };

  // Short vectors are tested several times over, against different thresholds.
  template <class Isa>
  RW_INLINE std::uint64_t mask(Isa isa, const T* w) const {
    std::uint64_t bits = 0;
    for (std::size_t layer = 0; layer < layers_; ++layer)
      bits |= excess(isa, w, thresholds_[layer], width_) << layer * letters_;
    return bits;
  }

  Entry entry(Id id) const {
    return {with_instructions(instructions_, [&](auto isa) { return mask(isa, lefts_[id]); }), id};
  }

  // The first layer tests for a letter's presence, and the others for quantiles of its exponent.
  void choose_thresholds(const std::vector<Id>& ids) {
    std::vector<T> values;
    for (std::size_t letter = 0; letter < letters_ && letter + letters_ < 64; ++letter) {
      values.clear();
      for (std::size_t k = 0; k < ids.size(); k += ids.size() / (4 * sample_size) + 1)
        if (lefts_[ids[k]][letter] > 0) values.push_back(lefts_[ids[k]][letter]);
      std::ranges::sort(values);
      const std::size_t layers = std::min(layers_, (63 - letter) / letters_ + 1);
      for (std::size_t layer = 1; layer < layers; ++layer) {
        const T quantile = values.empty() ? 0 : values[values.size() * layer / layers];
        thresholds_[layer][letter] = std::max(T(thresholds_[layer - 1][letter] + 1), T(quantile - 1));
      }
    }
  }

  std::uint32_t new_leaf(std::uint32_t next) {
    if (spare_leaves_.empty()) {
      leaves_.emplace_back();
      spare_leaves_.push_back(std::uint32_t(leaves_.size() - 1));
    }
    const std::uint32_t at = spare_leaves_.back();
    spare_leaves_.pop_back();
    leaves_[at].used = 0;
    leaves_[at].next = next;
    return at;
  }

  void place(Node& node, const Entry& entry) {
    if (leaves_[node.leaf].used == full) node.leaf = new_leaf(node.leaf);
    Leaf& leaf = leaves_[node.leaf];
    const int lane = std::countr_one(leaf.used);
    leaf.used |= LaneBits{1} << lane;
    leaf.ids[lane] = entry.id;
    for (std::size_t k = 0; k < 8; ++k) leaf.masks[k][lane] = std::uint8_t(entry.mask >> 8 * k);
  }

  // Makes a blank node the root of these entries.
  void grow(std::uint32_t at, std::span<Entry> entries, std::uint32_t depth) {
    for (const Entry& entry : entries) nodes_[at].note(entry);
    if (entries.size() <= leaf_size || depth == max_depth) {
      nodes_[at].leaf = new_leaf(no_leaf);
      for (const Entry& entry : entries) place(nodes_[at], entry);
      return;
    }
    const auto lower = std::uint32_t(nodes_.size());
    nodes_.resize(lower + 2);
    Node& node = nodes_[at];
    node.lower = lower;
    choose_split(node, entries);
    std::size_t below = 0;
    for (Entry& entry : entries) {
      const bool is_below = node.half(lefts_[entry.id]) == lower;
      std::swap(entry, entries[below]);
      below += is_below;
    }
    grow(lower, entries.first(below), depth + 1);
    grow(lower + 1, entries.subspan(below), depth + 1);
  }

  // Halves a sample as evenly as the mean of some exponent allows. Left sides differ, so neither half is empty.
  void choose_split(Node& node, std::span<const Entry> entries) const {
    const std::size_t stride = entries.size() / sample_size + 1, width = width_;
    const auto count = std::int64_t((entries.size() + stride - 1) / stride);
    std::vector<std::conditional_t<sizeof(T) < 4, std::int32_t, std::int64_t>> sums(width);
    std::vector<T> means(width), above(width);
    for (std::size_t k = 0; k < entries.size(); k += stride)
      std::transform(sums.begin(), sums.end(), lefts_[entries[k].id], sums.begin(), std::plus());
    for (std::size_t i = 0; i < letters_; ++i) means[i] = T(sums[i] / count);
    for (std::size_t k = 0; k < entries.size(); k += stride) {
      const T *const left = lefts_[entries[k].id], *const mean = means.data(), *const so_far = above.data();
      assign(above.data(), width, [=](std::size_t i) { return so_far[i] + (left[i] > mean[i]); });
    }
    const auto balance = [&](std::int64_t upper) { return std::min(upper, count - upper); };
    node.letter = std::uint32_t(std::ranges::max_element(above, {}, balance) - above.begin());
    node.threshold = T(means[node.letter] + 1);
  }

  const VectorTable<T>& lefts_;
  std::size_t letters_, width_, layers_;
  Instructions instructions_;
  VectorTable<T> thresholds_;
  std::vector<Node> nodes_;
  std::vector<Leaf> leaves_;
  std::vector<std::uint32_t> spare_leaves_;
};

}  // namespace rw
