#include "batch_reducer.hpp"

#include <bit>

namespace rw {
namespace {

constexpr std::size_t longest_word = 1 << 12;
constexpr std::uint64_t most_steps = 1 << 21;

}  // namespace

void BatchReducer::clear() {
  places_.clear();
  used_ = widest_ = 0;
}

void BatchReducer::add(const SplitWord& word) {
  const std::size_t length = word.size();
  if (length == 0 || length > longest_word) return places_.push_back({0, 0, 0, length == 0 ? 0 : left_out});
  const auto end = static_cast<std::uint32_t>(used_ + 2 * length + 2 * RuleTable::padding);
  if (end > letters_.size()) letters_.resize(2 * end);
  const auto unread = static_cast<std::uint32_t>(end - length);
  std::ranges::copy(word.tail, std::ranges::copy(word.head, letters_.begin() + unread).out);
  places_.push_back({used_, unread, end, left_out});
  widest_ = std::max(widest_, end - used_);
  used_ = end;
}

void BatchReducer::reduce(const Index& index, std::uint64_t patience, Meter& meter) {
  if (cells_.size() < lane_count * widest_) cells_.resize(lane_count * widest_);
  next_place_ = steps_ = 0;
  allowed_ = std::min(used_ + std::min(patience, most_steps) * places_.size(), most_steps);
  for (busy_ = 0; busy_ < lane_count; ++busy_) {
    Lane& lane = lanes_[busy_];
    lane.bottom = cells_.data() + busy_ * widest_;
    if (!take_next_word(lane)) break;
    lane.bottom->state = 0;
  }
  run_lanes<lane_count>(index);
  meter.spend(steps_);
}

// The width is a constant, so that the states stay in registers.
template <std::size_t width>
void BatchReducer::run_lanes(const Index& index) {
  const State* const table = index.automaton.table();
  while (busy_ == width && steps_ < allowed_) {
    State states[width];
    Cell* tops[width];
    const Letter* unread[width];
    std::ptrdiff_t shortest = widest_, read = 0;
    for (std::size_t k = 0; k < width; ++k) {
      tops[k] = lanes_[k].top, unread[k] = lanes_[k].unread, states[k] = tops[k]->state;
      shortest = std::min(shortest, lanes_[k].end - unread[k]);
    }
    for (State any = 0; (read < shortest) & !is_match(any); ++read)
      for (std::size_t k = 0; k < width; ++k) {
        const Letter letter = unread[k][read];
        any |= states[k] = (table + letter)[states[k]];
        tops[k][read + 1].state = states[k];
        tops[k][read + 1].letter = letter;
      }
    steps_ += width * read;

    unsigned halted = 0;  // a bit for each lane, the last lowest
    for (std::size_t k = 0; k < width; ++k) {
      lanes_[k].top += read, lanes_[k].unread += read;
      halted = 2 * halted + (is_match(states[k]) | (lanes_[k].unread == lanes_[k].end));
    }
    // Backwards, so that the last lane has had its turn when it moves into a vacant one.
    for (; halted != 0; halted &= halted - 1) {
      Lane& lane = lanes_[width - 1 - std::countr_zero(halted)];
      if (!is_match(lane.top->state) || rewrite(lane, index.rules)) {
        if (lane.unread < lane.end) continue;
        const std::size_t length = lane.top - lane.bottom;
        Letter* const result = letters_.data() + lane.place->start;
        for (std::size_t at = 0; at < length; ++at) result[at] = lane.bottom[at + 1].letter;
        lane.place->length = static_cast<std::uint32_t>(length);
      }
      if (!take_next_word(lane)) lane = lanes_[--busy_];
    }
  }
  if constexpr (width > 1) run_lanes<width - 1>(index);
}

// Fails if the word would outgrow its place.
inline bool BatchReducer::rewrite(Lane& lane, const RuleTable& rules) {
  const RuleTable::Sides rule = rules.sides()[matched_rule(lane.top->state)];
  lane.top -= rule.left_length;
  const std::size_t gap = (lane.unread - letters_.data() - lane.place->start) - (lane.top - lane.bottom);
  if (gap < rule.right_length + RuleTable::padding) [[unlikely]] return false;
  copy_blocks_before(lane.unread, rules.letters() + rule.right_start, rule.right_length);
  lane.unread -= rule.right_length;
  steps_ += 4;
  return true;
}

inline bool BatchReducer::take_next_word(Lane& lane) {
  while (next_place_ < places_.size()) {
    Place& place = places_[next_place_++];
    if (place.unread == place.end) continue;
    lane = {lane.bottom, lane.bottom, letters_.data() + place.unread, letters_.data() + place.end, &place};
    return true;
  }
  return false;
}

}  // namespace rw
