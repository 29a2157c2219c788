// The left sides in use, oldest first, stored letter by letter: one comparison tests a letter of a whole block of them.
#pragma once

#include <utility>

#include "exponents.hpp"

namespace rw {

template <class T>
class LeftColumns {
 public:
  using Id = VectorRuleId;

  explicit LeftColumns(std::size_t letters) : letters_(letters), columns_(lanes<T>) {}

  // A retired rule leaves its slot empty.
  std::size_t slots() const { return ids_.size(); }
  Id id(std::size_t slot) const { return ids_[slot]; }
  LaneBits occupied(std::size_t block) const { return occupied_[block]; }
  std::int64_t heaviest(std::size_t block) const { return heaviest_[block]; }
  const T* block(std::size_t block) const { return columns_[block * letters_]; }  // a column for each letter

  // The rules in the slots before `end`.
  std::vector<Id> ids(std::size_t end) const {
    std::vector<Id> ids;
    for (std::size_t slot = 0; slot < end; ++slot)
      if (occupied_[slot / lanes<T>] & bit(slot)) ids.push_back(ids_[slot]);
    return ids;
  }

  void push(Id id, const T* left, std::int64_t weight) {
    const std::size_t slot = slots(), block = slot / lanes<T>;
    columns_.make_room((block + 1) * letters_);
    occupied_.resize(block + 1);
    heaviest_.resize(block + 1);
    heaviest_[block] = std::max(heaviest_[block], weight);
    ids_.push_back(id);
    occupied_[block] |= bit(slot);
    T* const lane = columns_[block * letters_] + slot % lanes<T>;
    for (std::size_t letter = 0, end = letters_; letter < end; ++letter) lane[letter * lanes<T>] = left[letter];
  }

  // Whether it was occupied.
  bool vacate(std::size_t slot) {
    LaneBits& occupied = occupied_[slot / lanes<T>];
    return std::exchange(occupied, occupied & ~bit(slot)) & bit(slot);
  }

  void clear() {
    ids_.clear();
    occupied_.clear();
    heaviest_.clear();
  }

 private:
  static LaneBits bit(std::size_t slot) { return LaneBits{1} << slot % lanes<T>; }

  std::size_t letters_;
  VectorTable<T> columns_;
  std::vector<Id> ids_;
  std::vector<LaneBits> occupied_;
  std::vector<std::int64_t> heaviest_;
};

}  // namespace rw
