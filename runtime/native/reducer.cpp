#include "reducer.hpp"

namespace rw {

constexpr std::size_t block = RuleTable::padding;

void ScannedWord::scan(WordView letters, const Automaton& automaton) {
  word = letters;
  states.assign(1, 0);
  for (const Letter letter : letters) {
    const State next = automaton.step(states.back(), letter);
    if (is_match(next)) break;
    states.push_back(next);
  }
}

void Reducer::load(WordView word, Meter& meter) {
  reset(word.size(), meter);
  states_[0] = 0;
  push(word);
}

void Reducer::load(const ScannedWord& head, std::size_t length, WordView tail, Meter& meter) {
  reset(length + tail.size(), meter);
  done_ = std::min(length, head.states.size() - 1);
  std::copy_n(head.word.data(), done_, letters_.get());
  std::copy_n(head.states.data(), done_ + 1, states_.get());
  push(tail);
  push(head.word.subspan(done_, length - done_));
}

bool Reducer::reduce(const Index& index, std::uint64_t patience, Meter& meter) {
  for (std::uint64_t spent = 0; unread_ < capacity_;) {
    if (spent >= patience) return false;
    const std::uint64_t allowed = std::min(patience - spent, Meter::interval);
    const std::uint64_t steps =
        index.automaton.is_dense() ? advance<true>(index, allowed, meter) : advance<false>(index, allowed, meter);
    spent += steps;
    meter.spend(steps);
  }
  return true;
}

// Reads at most `allowed` fresh letters, and stops rewriting after that many steps. Returns the steps taken.
template <bool dense>
std::uint64_t Reducer::advance(const Index& index, std::uint64_t allowed, Meter& meter) {
  const State* const table = index.automaton.table();
  const RuleTable::Sides* const sides = index.rules.sides();
  const Letter* const rule_letters = index.rules.letters();
  Letter* letters = letters_.get();
  State* states = states_.get();
  std::size_t done = done_, unread = unread_;
  std::uint64_t steps = std::min<std::uint64_t>(capacity_ - unread, allowed);
  std::size_t stop = unread + steps;
  const std::uint64_t limit = steps + allowed;

  for (State state = states[done]; unread < stop;) {
    const Letter letter = letters[unread++];
    if constexpr (dense) state = (table + letter)[state];
    else state = index.automaton.step(state, letter);
    if (!is_match(state)) [[likely]] {
      letters[done] = letter;
      states[++done] = state;
      continue;
    }
    const RuleTable::Sides rule = sides[matched_rule(state)];
    done -= rule.left_length - 1;
    state = states[done];
    if (unread - done < rule.right_length + block) [[unlikely]] {
      const std::size_t beyond = capacity_ - stop;
      done_ = done, unread_ = unread;
      widen_gap(rule.right_length, meter);
      letters = letters_.get(), states = states_.get();
      unread = unread_, stop = capacity_ - beyond;
    }
    copy_blocks_before(letters + unread, rule_letters + rule.right_start, rule.right_length);
    unread -= rule.right_length;
    steps += rule.right_length + 4;
    if (steps > limit) [[unlikely]] break;
  }
  done_ = done, unread_ = unread;
  return steps;
}

void Reducer::reset(std::size_t length, Meter& meter) {
  done_ = 0;
  unread_ = capacity_;
  if (capacity_ < length + 2 * block) widen_gap(length, meter);
}

void Reducer::widen_gap(std::size_t letters, Meter& meter) {
  const std::size_t unread = capacity_ - unread_, needed = done_ + unread + letters;
  if (needed > max_word_length && done_ + unread > 0) throw WordTooLong();
  const std::size_t capacity = std::max(needed, std::min(2 * needed, max_word_length)) + 4 * block;
  meter.reserve(needed * (sizeof(Letter) + sizeof(State)));
  // Left uninitialised, so that pages which are never reached cost nothing.
  std::unique_ptr<Letter[]> new_letters(new Letter[capacity]);
  std::unique_ptr<State[]> new_states(new State[capacity + 1]);
  if (capacity_ > 0) {
    std::copy_n(letters_.get(), done_, new_letters.get());
    std::copy_n(letters_.get() + unread_, unread, new_letters.get() + capacity - unread);
    std::copy_n(states_.get(), done_ + 1, new_states.get());
  }
  letters_ = std::move(new_letters);
  states_ = std::move(new_states);
  capacity_ = capacity;
  unread_ = capacity - unread;
}

void Reducer::push(WordView word) {
  unread_ -= word.size();
  std::ranges::copy(word, letters_.get() + unread_);
}

}  // namespace rw
