#include "closures.hpp"

#include <algorithm>
#include <functional>

namespace rw {
namespace {

constexpr std::size_t page_size = 1 << 18;

std::size_t letter(char byte) { return static_cast<unsigned char>(byte); }

}  // namespace

ForwardClosures::ForwardClosures(std::vector<Rule> rules, std::size_t start_weight, std::size_t room)
    : rules_(std::move(rules)),
      start_weight_(start_weight),
      room_(std::min<std::size_t>(room, UINT32_MAX)),
      fingerprints_(1024) {
  for (std::uint32_t number = 0; number < rules_.size(); ++number) {
    if (const auto& left = rules_[number].first; !left.empty()) starting_[letter(left[0])].push_back(number);
  }
}

void ForwardClosures::run(std::size_t until, Meter& meter) {
  for (; seeded_ < rules_.size() && !over_; ++seeded_) {
    const auto& [left, right] = rules_[seeded_];
    scratch_.assign(left).append(right);
    add(left.size(), no_parent, {seeded_, 0}, meter);
  }
  while (!over_ && (current_ || count() < until) && !meter.expired()) {
    if (!current_) {
      if (waiting_.empty()) {
        over_ = true;
        return;
      }
      auto& smallest = waiting_.begin()->second;
      current_ = smallest.front();
      smallest.pop_front();
      if (smallest.empty()) waiting_.erase(waiting_.begin());
    }
    // An expansion that is cut short is done again, and adds only what it had not reached.
    expand(*current_, meter);
    current_.reset();
  }
}

void ForwardClosures::expand(std::uint32_t index, Meter& meter) {
  const Closure closure = closures_[index];
  const std::string_view start(closure.letters, closure.start_length);
  const std::string_view end(closure.letters + closure.start_length, closure.end_length);
  for (std::uint32_t at = 0; at < end.size(); ++at) {
    const std::string_view rest = end.substr(at);
    for (const std::uint32_t number : starting_[letter(rest[0])]) {
      const auto& [left, right] = rules_[number];
      const auto [in_left, in_rest] = std::mismatch(left.begin(), left.end(), rest.begin(), rest.end());
      meter.spend(1 + static_cast<std::size_t>(in_left - left.begin()));
      if (in_left != left.end() && in_rest != rest.end()) continue;
      const auto shared = static_cast<std::size_t>(in_left - left.begin());
      scratch_.assign(start).append(left, shared);
      const std::size_t start_length = scratch_.size();
      scratch_.append(end.substr(0, at)).append(right).append(rest.substr(shared));
      add(start_length, index, {number, at}, meter);
      if (over_) return;
    }
  }
}

void ForwardClosures::add(std::size_t start_length, std::uint32_t parent, Step step, Meter& meter) {
  meter.spend(32 + scratch_.size());
  const std::uint64_t hash = std::hash<std::string>{}(scratch_) + start_length * 0x9e3779b97f4a7c15;
  const std::uint64_t fingerprint = std::max<std::uint64_t>(hash, 1);
  if (slot(fingerprint)) return;
  if (!make_room(meter)) {
    over_ = true;
    return;
  }
  slot(fingerprint) = fingerprint;
  std::string& page = pages_.back();
  const char* letters = page.data() + page.size();
  page.append(scratch_);
  const std::string_view start(letters, start_length);
  const std::string_view end(letters + start_length, scratch_.size() - start_length);
  waiting_[start_weight_ * start.size() + end.size()].push_back(static_cast<std::uint32_t>(count()));
  closures_.push_back(
      {letters, static_cast<std::uint32_t>(start.size()), static_cast<std::uint32_t>(end.size()), parent, step});
  over_ = found_ = end.find(start) != std::string_view::npos;
}

std::uint64_t& ForwardClosures::slot(std::uint64_t fingerprint) {
  const std::size_t mask = fingerprints_.size() - 1;
  std::size_t at = fingerprint & mask;
  while (fingerprints_[at] && fingerprints_[at] != fingerprint) at = (at + 1) & mask;
  return fingerprints_[at];
}

bool ForwardClosures::claim(std::size_t bytes, Meter& meter) {
  if (bytes > room_) return false;
  meter.reserve(bytes);
  room_ -= bytes;
  return true;
}

bool ForwardClosures::make_room(Meter& meter) {
  if (pages_.empty() || pages_.back().capacity() - pages_.back().size() < scratch_.size()) {
    const std::size_t size = std::max(page_size, scratch_.size());
    if (!claim(size, meter)) return false;
    pages_.emplace_back().reserve(size);
  }
  if (3 * count() >= 2 * fingerprints_.size()) {
    if (!claim(2 * fingerprints_.size() * sizeof(std::uint64_t), meter)) return false;
    const auto old = std::exchange(fingerprints_, std::vector<std::uint64_t>(2 * fingerprints_.size()));
    room_ += old.size() * sizeof(std::uint64_t);
    for (const std::uint64_t fingerprint : old) {
      if (fingerprint) slot(fingerprint) = fingerprint;
    }
  }
  return claim(sizeof(Closure) + sizeof(std::uint32_t), meter);
}

std::vector<ForwardClosures::Step> ForwardClosures::steps() const {
  std::vector<Step> path;
  if (!found_) return path;
  for (auto at = static_cast<std::uint32_t>(count() - 1); at != no_parent; at = closures_[at].parent) {
    path.push_back(closures_[at].step);
  }
  std::reverse(path.begin(), path.end());
  return path;
}

}  // namespace rw
