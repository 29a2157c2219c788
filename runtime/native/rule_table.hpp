// Rules, with their letters side by side in one array.
#pragma once

#include <algorithm>
#include <limits>
#include <new>

#include "word.hpp"

namespace rw {

using RuleId = std::uint32_t;
using Length = std::uint32_t;
using Round = std::uint32_t;

inline constexpr Length unbounded = std::numeric_limits<Length>::max();

// How far the overlaps that begin with a rule's left side are resolved.
struct Resolved {
  Round round = 0;   // with the rules born up to this round,
  Length length = 0; // up to this length;
  Length next = 0;   // and no other overlap with those rules is shorter than this
};

class RuleTable {
 public:
  // So many letters before any side may be read, which lets a short side be copied as one block.
  static constexpr std::size_t padding = 16;

  struct Sides {
    std::uint32_t left_start, right_start;
    Length left_length, right_length;
  };

  struct History {
    Round born = 0;
    Resolved resolved;
  };

  RuleTable() { clear(); }

  RuleId size() const { return static_cast<RuleId>(sides_.size()); }
  std::size_t letter_count() const { return letters_.size(); }
  const Letter* letters() const { return letters_.data(); }
  const Sides* sides() const { return sides_.data(); }

  WordView left(RuleId id) const { return {letters() + sides_[id].left_start, sides_[id].left_length}; }
  WordView right(RuleId id) const { return {letters() + sides_[id].right_start, sides_[id].right_length}; }
  History& history(RuleId id) { return histories_[id]; }
  const History& history(RuleId id) const { return histories_[id]; }

  void clear() {
    letters_.assign(padding, 0);
    sides_.clear();
    histories_.clear();
  }

  // If this throws, the table must be cleared before it is used again.
  void add(WordView left, WordView right, History history) {
    const std::uint32_t left_start = store(left), right_start = store(right);
    sides_.push_back({left_start, right_start, Length(left.size()), Length(right.size())});
    histories_.push_back(history);
  }

  void set_right(RuleId id, WordView right) {
    Sides& sides = sides_[id];
    if (right.size() > sides.right_length) sides.right_start = store(right);
    else std::ranges::copy(right, letters_.begin() + sides.right_start);
    sides.right_length = Length(right.size());
  }

 private:
  std::uint32_t store(WordView word) {
    const std::size_t start = letters_.size();
    if (start + word.size() > std::numeric_limits<std::int32_t>::max()) throw std::bad_alloc();
    letters_.insert(letters_.end(), word.begin(), word.end());
    return static_cast<std::uint32_t>(start);
  }

  Word letters_;
  std::vector<Sides> sides_;
  std::vector<History> histories_;
};

}  // namespace rw
