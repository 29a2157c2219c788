// Reduction on two stacks that share one buffer: irreducible letters to the left of a gap, unread ones to
// its right. The state after each letter is kept, so a rewrite resumes where its left side began.
#pragma once

#include <memory>

#include "index.hpp"

namespace rw {

// A word with the states along its longest irreducible prefix, from which reductions can start.
struct ScannedWord {
  WordView word;
  std::vector<State> states;  // begins with the start state

  void scan(WordView letters, const Automaton& automaton);
};

// A word that stands in two pieces.
struct SplitWord {
  WordView head, tail = {};

  std::size_t size() const { return head.size() + tail.size(); }
};

// Copies a rule's side to just before `end`, in whole blocks from its end backwards. The excess, at most a block,
// must fall into a gap.
inline void copy_blocks_before(Letter* end, const Letter* side, std::size_t length) {
  constexpr std::size_t block = RuleTable::padding;
  std::size_t copied = 0;
  do {
    copied += block;
    std::memcpy(end - copied, side + length - copied, block * sizeof(Letter));
  } while (copied < length);
}

class Reducer {
 public:
  static constexpr std::uint64_t tireless = ~std::uint64_t{0};

  void load(WordView word, Meter& meter);

  // Loads the first `length` letters of `head`, followed by `tail`.
  void load(const ScannedWord& head, std::size_t length, WordView tail, Meter& meter);

  // Gives up, returning false, after about `patience` steps. Throws `WordTooLong`.
  bool reduce(const Index& index, std::uint64_t patience, Meter& meter);

  WordView result() const { return {letters_.get(), done_}; }

 private:
  template <bool dense>
  std::uint64_t advance(const Index& index, std::uint64_t steps, Meter& meter);

  void reset(std::size_t length, Meter& meter);
  void widen_gap(std::size_t letters, Meter& meter);
  void push(WordView word);

  std::unique_ptr<Letter[]> letters_;
  std::unique_ptr<State[]> states_;
  std::size_t capacity_ = 0;
  std::size_t done_ = 0;    // the gap begins here
  std::size_t unread_ = 0;  // and ends here
};

}  // namespace rw
