// Reduces several short words at once.
//
// In an automaton that outgrows the cache, one word alone waits for memory at each letter. Here a few words read
// their letters in step, so that the waits overlap, until one of them needs a rewrite or is finished.
#pragma once

#include <optional>

#include "reducer.hpp"

namespace rw {

class BatchReducer {
 public:
  void clear();
  void add(const SplitWord& word);

  // Needs a dense automaton. Leaves out words that are long or grow much, and those that remain after `patience`
  // steps a word or a few milliseconds in all.
  void reduce(const Index& index, std::uint64_t patience, Meter& meter);

  // The normal form of a word, unless it was left out. Words are numbered as they were added.
  std::optional<WordView> result(std::size_t word) const {
    const Place& place = places_[word];
    if (place.length == left_out) return std::nullopt;
    return WordView(letters_.data() + place.start, place.length);
  }

 private:
  static constexpr std::uint32_t left_out = ~std::uint32_t{0};
  static constexpr std::size_t lane_count = 6;

  // A word's part of `letters_`. The word lies at the end, and its normal form comes to lie at the start.
  struct Place {
    std::uint32_t start, unread, end, length;
  };

  // A letter that was read, and the state after it.
  struct Cell {
    State state;
    Letter letter;
  };

  // A word in hand, on two stacks as in `Reducer`.
  struct Lane {
    Cell *bottom, *top;
    Letter *unread, *end;
    Place* place;
  };

  template <std::size_t width>
  void run_lanes(const Index& index);
  bool rewrite(Lane& lane, const RuleTable& rules);
  bool take_next_word(Lane& lane);

  std::vector<Place> places_;
  std::size_t next_place_ = 0;
  std::uint32_t used_ = 0, widest_ = 0;  // letters: of all places, and of the largest
  std::uint64_t steps_ = 0, allowed_ = 0;
  Word letters_;
  std::vector<Cell> cells_;
  Lane lanes_[lane_count];
  std::size_t busy_ = 0;  // the first so many lanes
};

}  // namespace rw
