// Rules on exponent vectors, and rewriting by them. Any number of threads may rewrite at once.
#pragma once

#include <array>

#include "divisor_tree.hpp"
#include "meter.hpp"

namespace rw {

template <class T>
class VectorRules {
 public:
  using Id = VectorRuleId;

  VectorRules(std::size_t letters, Instructions instructions)
      : letters_(letters), width_(width_for<T>(letters)), lefts_(width_), rights_(width_),
        tree_(lefts_, letters, instructions) {}

  VectorRules(const VectorRules&) = delete;  // the tree refers to `lefts_`

  // Retired rules keep their numbers and their sides.
  Id total() const { return total_; }
  const T* left(Id rule) const { return lefts_[rule]; }
  const T* right(Id rule) const { return rights_[rule]; }
  T* right(Id rule) { return rights_[rule]; }
  DivisorTree<T>& tree() { return tree_; }

  // What the next `push` would allocate.
  std::size_t growth() const { return 2 * lefts_.growth(total_ + std::size_t{1}); }

  // The rule rewrites nothing until it is in the tree.
  template <class U>
  Id push(const U* left, const U* right) {
    lefts_.make_room(total_ + std::size_t{1});
    rights_.make_room(total_ + std::size_t{1});
    std::copy_n(left, letters_, lefts_[total_]);
    std::copy_n(right, letters_, rights_[total_]);
    return total_++;
  }

  template <class Isa>
  RW_INLINE void apply(Isa isa, Id rule, const T* w, T* result) const {
    const T *const left = lefts_[rule], *const right = rights_[rule];
    assign(result, width_, [=](std::size_t i) { return w[i] - left[i] + right[i]; });
    for (std::size_t at = 0; at < width_; at += lanes<T>)
      if (!divides(isa, result + at, greatest.data(), lanes<T>)) throw Overflow();
  }

  // One move of a reduction that has made so many, by a rule numbered `since` or later. False if there is none.
  template <class Isa>
  RW_INLINE bool step(Isa isa, T* w, Id since, std::size_t& steps, Meter& meter) const {
    meter.spend(32 + width_ / 4);
    const Id rule = tree_.find(isa, w, since, [](Id) { return true; });
    if (rule == no_vector_rule) return false;
    apply(isa, rule, w, w);
    if (divides(isa, lefts_[rule], w, width_)) exhaust(rule, w);
    if (++steps > longest_reduction) throw Overflow();
    return true;
  }

  template <class Isa>
  RW_INLINE void reduce(Isa isa, T* w, Meter& meter) const {
    for (std::size_t steps = 0; step(isa, w, 0, steps, meter);) {}
  }

  // Gebauer and Möller's chain criterion, tried when the pair is due: a later rule divides the overlap, and
  // meets both rules in less.
  template <class Isa>
  RW_INLINE bool is_chained(Isa isa, Id first, Id second, const T* overlap) const {
    return no_vector_rule != tree_.find(isa, overlap, second + 1, [&](Id rule) {
      LaneBits below_first = 0, below_second = 0;
      for (std::size_t at = 0; at < width_; at += lanes<T>) {
        const LaneBits short_of = Isa::exceeding(overlap + at, lefts_[rule] + at);
        below_first |= short_of & Isa::exceeding(overlap + at, lefts_[first] + at);
        below_second |= short_of & Isa::exceeding(overlap + at, lefts_[second] + at);
      }
      return below_first && below_second;
    });
  }

 private:
  static constexpr std::size_t longest_reduction = 200'000;
  static constexpr std::array<T, lanes<T>> greatest = [] {
    std::array<T, lanes<T>> block{};
    block.fill(exponent_limit<T> - 1);
    return block;
  }();

  // Applies a rule that divides `w` as often in a row as it can.
  RW_OUT_OF_LINE void exhaust(Id rule, T* w) const {
    const T *const left = lefts_[rule], *const right = rights_[rule];
    std::int64_t times = exponent_limit<T>;
    for (std::size_t i = 0; i < letters_; ++i)
      if (left[i] > right[i]) times = std::min<std::int64_t>(times, 1 + (w[i] - left[i]) / (left[i] - right[i]));
    for (std::size_t i = 0; i < letters_; ++i) w[i] = narrow<T>(w[i] + times * (right[i] - left[i]));
  }

  std::size_t letters_, width_;
  VectorTable<T> lefts_, rights_;
  DivisorTree<T> tree_;
  Id total_ = 0;
};

}  // namespace rw
