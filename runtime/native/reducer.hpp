// Reduction on two stacks that share one buffer: irreducible letters to the left of a gap, unread ones to
// its right. The state after each letter is kept, so a rewrite resumes where its left side began.
#pragma once

#include <memory>

#include "automaton.hpp"

namespace rw {

// Rules with their automaton. Any number of reducers may read one at a time.
struct Index {
  RuleTable rules;
  Automaton automaton;
};

// A word with the states along its longest irreducible prefix, from which reductions can start.
struct ScannedWord {
  WordView word;
  std::vector<State> states;  // begins with the start state

  void scan(WordView letters, const Automaton& automaton);
};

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
