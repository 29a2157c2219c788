// What a new vector rule does to the older ones: the pairs that it needs with them, and those that it retires.
//
// An older left side's quotient is what it has beyond the new one. Only the pairs whose quotient is no multiple of
// another's are needed (Gebauer and Möller).
#pragma once

#include <functional>
#include <span>
#include <utility>

#include "left_columns.hpp"
#include "pair_queue.hpp"
#include "vector_ordering.hpp"
#include "vector_rules.hpp"

namespace rw {

struct alignas(64) Pairing {
  std::vector<PairQueue::Partner> partners;  // descending, once formed
  std::vector<std::size_t> retired;          // slots
  bool formed = false;

  void finish() {
    std::ranges::sort(partners, std::greater());
    formed = true;
  }
};

// Each thread has its own.
template <class T>
class PairFormer {
 public:
  using Id = VectorRuleId;

  PairFormer(const VectorOrdering& ordering, const VectorRules<T>& rules, const LeftColumns<T>& columns)
      : ordering_(ordering), rules_(rules), columns_(columns), letters_(ordering.letters()),
        width_(width_for<T>(letters_)), spread_left_(lanes<T>, letters_), bounds_(lanes<T>, letters_),
        quotients_(width_), powers_(letters_) {}

  template <class Isa>
  RW_INLINE void form(Isa isa, std::size_t slot, Pairing& pairing, Meter& meter) {
    const T* const left = rules_.left(columns_.id(slot));
    meter.spend(64 + width_ + slot * width_ / 64);
    const std::int64_t weight = ordering_.weight(left);
    find_multiples(isa, slot, left, weight, pairing.retired);
    find_candidates(isa, slot, left);
    keep_minimal(isa, left, weight, pairing.partners, meter);
  }

 private:
  struct Candidate {
    std::int64_t rank;  // twice the quotient's degree, and one more if the left sides share a letter
    std::uint64_t support;
    Id rule, row;
  };

  LaneBits older(std::size_t block, std::size_t slot) const {
    return columns_.occupied(block) & (block < slot / lanes<T> ? ~LaneBits{0} : (LaneBits{1} << slot % lanes<T>) - 1);
  }

  static void fill(T* block, T value) {
    assign(block, lanes<T>, [=](std::size_t) { return value; });
  }

  template <class Isa>
  RW_INLINE void find_multiples(Isa, std::size_t slot, const T* left, std::int64_t weight,
                                std::vector<std::size_t>& slots) {
    bounded_.clear();
    for (std::size_t letter = 0; letter < letters_; ++letter) {
      if (left[letter] == 0) continue;
      fill(bounds_[letter], T(left[letter] - 1));
      bounded_.push_back(letter * lanes<T>);
    }
    slots.clear();
    const T* const bounds = bounds_[0];
    for (std::size_t block = 0; block * lanes<T> < slot; ++block) {
      if (columns_.heaviest(block) <= weight) continue;
      const T* const columns = columns_.block(block);
      LaneBits multiples = older(block, slot);
      for (const std::size_t at : bounded_) multiples &= Isa::exceeding(columns + at, bounds + at);
      for (; multiples; multiples &= multiples - 1) slots.push_back(block * lanes<T> + std::countr_zero(multiples));
    }
  }

  // The left sides of a block that are within every bound.
  template <class Isa>
  RW_INLINE LaneBits within_bounds(Isa, std::size_t block) const {
    const T *const columns = columns_.block(block), *const bounds = bounds_[0];
    LaneBits beyond = 0;
    for (const std::size_t at : bounded_) beyond |= Isa::exceeding(columns + at, bounds + at);
    return ~beyond;
  }

  // The left sides of a block whose quotient has more than one letter.
  template <class Isa>
  RW_INLINE LaneBits mixed_quotients(Isa, std::size_t block) const {
    const T *const columns = columns_.block(block), *const left = spread_left_[0];
    LaneBits once = 0, twice = 0;
    for (std::size_t at = 0; at < letters_ * lanes<T>; at += lanes<T>) {
      const LaneBits exceeding = Isa::exceeding(columns + at, left + at);
      twice |= once & exceeding;
      once |= exceeding;
    }
    return twice;
  }

  bool has_two_tags(const T* a, const T* b) const {
    return ordering_.tagged && std::max(a[0], b[0]) + std::max(a[1], b[1]) > 1;
  }

  // A quotient that is a power of one letter puts a bound on that letter, which rules out most others by blocks.
  template <class Isa>
  RW_INLINE void find_candidates(Isa isa, std::size_t slot, const T* left) {
    for (std::size_t letter = 0; letter < letters_; ++letter) fill(spread_left_[letter], left[letter]);
    std::ranges::fill(powers_, no_vector_rule);
    bounded_.clear();
    hopeful_.clear();
    for (std::size_t block = slot / lanes<T> + 1; block-- > 0;) {
      const LaneBits within = older(block, slot) & within_bounds(isa, block);
      if (!within) continue;
      const LaneBits mixed = within & mixed_quotients(isa, block);
      if (mixed) hopeful_.emplace_back(block, mixed);
      for (LaneBits powers = within & ~mixed; powers;) {
        const Id rule = take_newest(block, powers);
        const T* const other = rules_.left(rule);
        if (has_two_tags(left, other)) continue;
        const std::size_t letter = first_excess(isa, other, left), at = letter * lanes<T>;
        if (std::exchange(powers_[letter], rule) == no_vector_rule) bounded_.push_back(at);
        fill(bounds_[letter], T(other[letter] - 1));
        powers &= ~Isa::exceeding(columns_.block(block) + at, bounds_[letter]);
      }
    }
    mixed_.clear();
    for (const auto& [block, mixed] : hopeful_) {
      for (LaneBits rest = mixed & within_bounds(isa, block); rest;) {
        const Id rule = take_newest(block, rest);
        if (!has_two_tags(left, rules_.left(rule))) mixed_.push_back(rule);
      }
    }
  }

  Id take_newest(std::size_t block, LaneBits& bits) const {
    const int lane = 31 - std::countl_zero(bits);
    bits ^= LaneBits{1} << lane;
    return columns_.id(block * lanes<T> + lane);
  }

  // There is one, since no older left side divides the new one.
  template <class Isa>
  RW_INLINE static std::size_t first_excess(Isa, const T* other, const T* left) {
    for (std::size_t at = 0;; at += lanes<T>)
      if (const LaneBits bits = Isa::exceeding(other + at, left + at)) return at + std::countr_zero(bits);
  }

  template <class Isa>
  RW_INLINE bool share_a_letter(Isa, const T* a, const T* b) const {
    static constexpr T zeros[lanes<T>] = {};
    LaneBits shared = 0;
    for (std::size_t at = 0; at < width_; at += lanes<T>)
      shared |= Isa::exceeding(a + at, zeros) & Isa::exceeding(b + at, zeros);
    return shared;
  }

  // Takes the least quotient and strikes out its multiples. On a tie, disjoint left sides win: they need no pair.
  template <class Isa>
  RW_INLINE void keep_minimal(Isa isa, const T* left, std::int64_t base, std::vector<PairQueue::Partner>& partners,
                              Meter& meter) {
    partners.clear();
    for (const std::size_t at : bounded_) {
      const std::size_t letter = at / lanes<T>;
      const T* const other = rules_.left(powers_[letter]);
      if (share_a_letter(isa, other, left))
        partners.push_back({base + ordering_.weights[letter] * (other[letter] - left[letter]), powers_[letter]});
    }

    quotients_.make_room(mixed_.size());
    candidates_.resize(mixed_.size());
    for (Id row = 0; row < mixed_.size(); ++row) {
      const T* const other = rules_.left(mixed_[row]);
      assign(quotients_[row], width_, [=](std::size_t i) { return std::max(other[i], left[i]) - left[i]; });
      const std::int64_t rank = 2 * degree(quotients_[row], width_) + share_a_letter(isa, other, left);
      candidates_[row] = {rank, excess(isa, other, left, width_), mixed_[row], row};
    }
    for (std::size_t count = candidates_.size(); count > 0;) {
      meter.spend(count);
      const std::span<Candidate> rest(candidates_.data(), count);
      const Candidate least = *std::ranges::min_element(rest, {}, &Candidate::rank);
      const T* const quotient = quotients_[least.row];
      if (least.rank % 2) partners.push_back({base + ordering_.weight(quotient), least.rule});
      count = 0;
      for (const Candidate& candidate : rest)
        if ((least.support & ~candidate.support) || !divides(isa, quotient, quotients_[candidate.row], width_))
          rest[count++] = candidate;
    }
  }

  const VectorOrdering& ordering_;
  const VectorRules<T>& rules_;
  const LeftColumns<T>& columns_;
  std::size_t letters_, width_;
  VectorTable<T> spread_left_, bounds_;  // for each letter, a block with one value in every lane
  VectorTable<T> quotients_;
  std::vector<std::size_t> bounded_;  // where the bounds in force begin
  std::vector<Id> powers_;            // for each letter, the rule whose quotient is its least power
  std::vector<std::pair<std::size_t, LaneBits>> hopeful_;  // mixed quotients that met the bounds so far, by block
  std::vector<Id> mixed_;                                  // those that meet them all
  std::vector<Candidate> candidates_;
};

}  // namespace rw
