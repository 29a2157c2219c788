// What a new vector rule does to the older ones: the pairs that it needs with them, and those that it retires.
//
// An older left side's quotient is what it has beyond the new one. Only the pairs whose quotient is no multiple of
// another's are needed (Gebauer and Möller).
#pragma once

#include "left_columns.hpp"
#include "pair_queue.hpp"
#include "vector_ordering.hpp"
#include "vector_rules.hpp"

namespace rw {

struct alignas(64) Pairing {
  std::vector<PairQueue::Partner> partners;  // descending
  std::vector<std::size_t> retired;          // slots
  bool formed = false;

  RW_OUT_OF_LINE void finish() {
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
        width_(width_for<T>(letters_)), ceiling_(width_, 1), bounds_(lanes<T>), quotients_(width_) {}

  template <class Isa>
  void form(Isa isa, std::size_t slot, Pairing& pairing, Meter& meter) {
    const T* const left = rules_.left(columns_.id(slot));
    meter.spend(64 + width_ + slot * width_ / 64);
    find_multiples(isa, slot, left, pairing.retired);
    find_candidates(isa, slot, left);
    keep_minimal(isa, left, pairing.partners, meter);
    pairing.finish();
  }

 private:
  static constexpr std::size_t several = ~std::size_t{0};

  struct Candidate {
    std::int64_t rank;  // twice the quotient's degree, and one more if the left sides share a letter
    Id rule, row;
  };

  LaneBits older(std::size_t block, std::size_t slot) const {
    return columns_.occupied(block) & (block < slot / lanes<T> ? ~LaneBits{0} : (LaneBits{1} << slot % lanes<T>) - 1);
  }

  // The test numbered `test` is whether the exponent of `tested_[test]` exceeds this bound.
  void set_bound(std::size_t test, T bound) {
    bounds_.make_room(test + 1);
    assign(bounds_[test], lanes<T>, [=](std::size_t) { return bound; });
  }

  template <class Isa>
  LaneBits passing(Isa, std::size_t block, std::size_t test) const {
    return Isa::exceeding(columns_.column(block, tested_[test]), bounds_[test]);
  }

  template <class Isa>
  void find_multiples(Isa isa, std::size_t slot, const T* left, std::vector<std::size_t>& slots) {
    tested_.clear();
    for (std::size_t letter = 0; letter < letters_; ++letter) {
      if (left[letter] == 0) continue;
      set_bound(tested_.size(), T(left[letter] - 1));
      tested_.push_back(letter);
    }
    slots.clear();
    for (std::size_t block = 0; block * lanes<T> < slot; ++block) {
      LaneBits multiples = older(block, slot);
      for (std::size_t test = 0; test < tested_.size(); ++test) multiples &= passing(isa, block, test);
      for (; multiples; multiples &= multiples - 1) slots.push_back(block * lanes<T> + std::countr_zero(multiples));
    }
  }

  // The one letter in which `other` exceeds `left`, or `several`.
  template <class Isa>
  std::size_t sole_excess(Isa, const T* other, const T* left) const {
    std::size_t letter = several;
    for (std::size_t at = 0; at < width_; at += lanes<T>) {
      const LaneBits bits = Isa::exceeding(other + at, left + at);
      if ((bits & (bits - 1)) || (bits && letter != several)) return several;
      if (bits) letter = at + std::countr_zero(bits);
    }
    return letter;
  }

  // A quotient that is a power of one letter puts a ceiling on that letter, which rules out most others by blocks.
  template <class Isa>
  void find_candidates(Isa isa, std::size_t slot, const T* left) {
    T* const ceiling = ceiling_[0];
    assign(ceiling, width_, [](std::size_t) { return exponent_limit<T>; });
    tested_.clear();
    powers_.clear();
    mixed_.clear();
    for (std::size_t block = slot / lanes<T> + 1; block-- > 0;) {
      LaneBits too_high = 0;
      for (std::size_t test = 0; test < tested_.size(); ++test) too_high |= passing(isa, block, test);
      for (LaneBits rest = older(block, slot) & ~too_high; rest;) {
        const int lane = 31 - std::countl_zero(rest);
        rest ^= LaneBits{1} << lane;
        const Id rule = columns_.id(block * lanes<T> + lane);
        const T* const other = rules_.left(rule);
        if (ordering_.tagged && std::max(left[0], other[0]) + std::max(left[1], other[1]) > 1) continue;
        const std::size_t letter = sole_excess(isa, other, left);
        if (letter == several) {
          mixed_.push_back(rule);
          continue;
        }
        const auto test = std::size_t(std::ranges::find(tested_, letter) - tested_.begin());
        tested_.resize(std::max(tested_.size(), test + 1), letter);
        powers_.resize(tested_.size());
        powers_[test] = rule;
        set_bound(test, ceiling[letter] = T(other[letter] - 1));
        rest &= ~passing(isa, block, test);
      }
    }
    std::size_t count = 0;
    for (const Id rule : mixed_) {
      mixed_[count] = rule;
      count += !excess(isa, rules_.left(rule), ceiling, width_);
    }
    mixed_.resize(count);
  }

  template <class Isa>
  bool share_a_letter(Isa, const T* a, const T* b) const {
    static constexpr T zeros[lanes<T>] = {};
    LaneBits shared = 0;
    for (std::size_t at = 0; at < width_; at += lanes<T>)
      shared |= Isa::exceeding(a + at, zeros) & Isa::exceeding(b + at, zeros);
    return shared;
  }

  // Takes the least quotient and strikes out its multiples. On a tie, disjoint left sides win: they need no pair.
  template <class Isa>
  void keep_minimal(Isa isa, const T* left, std::vector<PairQueue::Partner>& partners, Meter& meter) {
    const std::int64_t base = ordering_.weight(left);
    partners.clear();
    for (std::size_t test = 0; test < tested_.size(); ++test) {
      const T* const other = rules_.left(powers_[test]);
      const std::size_t letter = tested_[test];
      if (share_a_letter(isa, other, left))
        partners.push_back({base + ordering_.weights[letter] * (other[letter] - left[letter]), powers_[test]});
    }

    quotients_.make_room(mixed_.size());
    candidates_.resize(mixed_.size());
    for (Id row = 0; row < mixed_.size(); ++row) {
      const T* const other = rules_.left(mixed_[row]);
      assign(quotients_[row], width_, [=](std::size_t i) { return std::max(other[i], left[i]) - left[i]; });
      const std::int64_t rank = 2 * degree(quotients_[row], width_) + share_a_letter(isa, other, left);
      candidates_[row] = {rank, mixed_[row], row};
    }
    for (std::size_t count = candidates_.size(); count > 0;) {
      meter.spend(count);
      const std::span<Candidate> rest(candidates_.data(), count);
      const Candidate least = *std::ranges::min_element(rest, {}, &Candidate::rank);
      const T* const quotient = quotients_[least.row];
      if (least.rank % 2) partners.push_back({base + ordering_.weight(quotient), least.rule});
      count = 0;
      for (const Candidate& candidate : rest) {
        rest[count] = candidate;
        count += excess(isa, quotient, quotients_[candidate.row], width_) != 0;
      }
    }
  }

  const VectorOrdering& ordering_;
  const VectorRules<T>& rules_;
  const LeftColumns<T>& columns_;
  std::size_t letters_, width_;
  VectorTable<T> ceiling_, bounds_, quotients_;
  std::vector<std::size_t> tested_;
  std::vector<Id> powers_, mixed_;  // the rules whose quotient is the least power of a tested letter, and the others
  std::vector<Candidate> candidates_;
};

}  // namespace rw
