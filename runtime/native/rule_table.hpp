// Rules, with their letters side by side in one array.
#pragma once

#include <algorithm>
#include <limits>
#include <new>

#include "buffer.hpp"
#include "word.hpp"

namespace rw {

using RuleId = std::uint32_t;
using Length = std::uint32_t;
using Round = std::uint32_t;

inline constexpr Length unbounded = std::numeric_limits<Length>::max();

// How far the overlaps that begin with a rule's left side are resolved.
struct Resolved {
  Round round;    // with the rules born up to this round,
  Length length;  // up to this length;
  Length next;    // and no other overlap with those rules is shorter than this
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
    Round born;
    Resolved resolved;
  };

  // The size of some rules, or the place that follows them.
  struct Extent {
    std::size_t rules = 0, letters = 0;

    void add(WordView left, WordView right) { *this += {1, left.size() + right.size()}; }
    void operator+=(const Extent& more) { rules += more.rules, letters += more.letters; }
  };

  RuleId size() const { return static_cast<RuleId>(sides_.size()); }
  std::size_t letter_count() const { return letters_.size(); }
  const Letter* letters() const { return letters_.data(); }
  const Sides* sides() const { return sides_.data(); }

  WordView left(RuleId id) const { return {letters() + sides_[id].left_start, sides_[id].left_length}; }
  WordView right(RuleId id) const { return {letters() + sides_[id].right_start, sides_[id].right_length}; }
  History& history(RuleId id) { return histories_[id]; }
  const History& history(RuleId id) const { return histories_[id]; }

  // Makes room for rules, which must then all be `put`.
  void resize(Extent extent, Meter& meter) {
    check_fits(padding + extent.letters);
    make_room(letters_, padding + extent.letters, meter);
    make_room(sides_, extent.rules, meter);
    make_room(histories_, extent.rules, meter);
    std::fill_n(letters_.begin(), padding, 0);
  }

  // Writes a rule at `place`, and moves that on.
  void put(Extent& place, WordView left, WordView right, History history) {
    const auto left_start = std::uint32_t(padding + place.letters);
    const auto right_start = std::uint32_t(left_start + left.size());
    std::ranges::copy(left, letters_.begin() + left_start);
    std::ranges::copy(right, letters_.begin() + right_start);
    sides_[place.rules] = {left_start, right_start, Length(left.size()), Length(right.size())};
    histories_[place.rules] = history;
    place.add(left, right);
  }

  void set_right(RuleId id, WordView right) {
    Sides& sides = sides_[id];
    if (right.size() > sides.right_length) {
      const std::size_t start = letters_.size();
      check_fits(start + right.size());
      letters_.resize(start + right.size());
      sides.right_start = static_cast<std::uint32_t>(start);
    }
    std::ranges::copy(right, letters_.begin() + sides.right_start);
    sides.right_length = Length(right.size());
  }

 private:
  static void check_fits(std::size_t letters) {
    if (letters > std::numeric_limits<std::int32_t>::max()) throw std::bad_alloc();
  }

  Buffer<Letter> letters_;
  Buffer<Sides> sides_;
  Buffer<History> histories_;
};

}  // namespace rw
