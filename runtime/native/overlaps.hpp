// The overlaps that begin with one left side, found by walking the trie from each of its suffixes.
//
// An overlap with a third left side inside is skipped: its pair is connected through two shorter overlaps
// (Kapur, Musser and Narendran 1988). That stays so, since a left side only ever gives way to a factor.
#pragma once

#include "index.hpp"

namespace rw {

struct Overlap {
  RuleId first, second;
  Length offset;  // where the second left side begins in the first
};

class OverlapFinder {
 public:
  // Adds to `found` the overlaps of `first` up to the length `bound` that its history does not cover.
  // Returns a lower bound on the length of those that remain, `unbounded` if there are none.
  Length find(const Index& index, RuleId first, Length bound, std::vector<Overlap>& found, Meter& meter);

 private:
  // A node of the trie that spells a suffix of the first left side, and the letters added to it.
  struct Branch {
    std::uint32_t first_edge, end_edge;
    Length offset;
    State state;  // has read all but the first letter of the overlap so far
  };

  std::vector<Branch> level_, next_level_;
};

}  // namespace rw
