// Equations that wait to become rules.
#pragma once

#include <map>

#include "rule_table.hpp"

namespace rw {

struct Equation {
  WordView left, right;
  bool is_critical_pair = false;  // if so, it follows from the rules and the equations that are not

  Length size() const { return static_cast<Length>(std::max(left.size(), right.size())); }
};

// A stack of equations, with their letters side by side in blocks that never move. It keeps its memory.
class EquationList {
 public:
  std::size_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }

  // Valid while the equation is in the list.
  Equation operator[](std::size_t position) const {
    const Entry& entry = entries_[position];
    const Letter* const right = blocks_[entry.block].data() + entry.end - entry.right_length;
    return {{right - entry.left_length, right}, {right, entry.right_length}, entry.is_critical_pair != 0};
  }
  Equation back() const { return (*this)[size() - 1]; }

  // If this throws, the list has the same equations as before.
  void push(const Equation& equation) {
    const auto& [left, right, is_critical_pair] = equation;
    const std::size_t length = left.size() + right.size();
    std::uint32_t block = empty() ? 0 : entries_.back().block, start = empty() ? 0 : entries_.back().end;
    for (; block == blocks_.size() || start + length > blocks_[block].size(); start = 0)
      if (block == blocks_.size()) blocks_.emplace_back(std::max(length, first_block << std::min(block, doublings)));
      else ++block;
    std::ranges::copy(right, std::ranges::copy(left, blocks_[block].begin() + start).out);
    const auto end = static_cast<std::uint32_t>(start + length);
    entries_.push_back({block, end, Length(left.size()), Length(right.size()), is_critical_pair});
  }

  void pop() { entries_.pop_back(); }
  void clear() { entries_.clear(); }

  // Returns how many there were.
  std::size_t discard_critical_pairs() noexcept {
    return std::erase_if(entries_, [](const Entry& entry) { return entry.is_critical_pair; });
  }

 private:
  static constexpr std::size_t first_block = 256;
  static constexpr std::uint32_t doublings = 7;

  struct Entry {
    std::uint32_t block, end;
    Length left_length, right_length : 31;
    Length is_critical_pair : 1;
  };

  std::vector<Buffer<Letter>> blocks_;
  std::vector<Entry> entries_;
};

// Each equation is due once the length bound reaches some value. The earliest come out first.
class EquationQueue {
 public:
  std::size_t size() const { return size_; }
  Length next_due() const { return buckets_.empty() ? unbounded : buckets_.begin()->first; }

  // The equations that are due first. They leave from the back.
  const EquationList& earliest() const { return buckets_.begin()->second; }

  // If this throws, the queue is left as it was.
  void push(const Equation& equation, Length due) {
    if (const auto bucket = buckets_.find(due); bucket != buckets_.end()) {
      bucket->second.push(equation);
    } else {
      EquationList fresh;
      fresh.push(equation);
      buckets_.emplace(due, std::move(fresh));
    }
    ++size_;
  }

  void pop() {
    const auto bucket = buckets_.begin();
    bucket->second.pop();
    if (bucket->second.empty()) buckets_.erase(bucket);
    --size_;
  }

  void discard_critical_pairs() noexcept {
    for (auto& [due, bucket] : buckets_) size_ -= bucket.discard_critical_pairs();
    std::erase_if(buckets_, [](const auto& entry) { return entry.second.empty(); });
  }

 private:
  std::map<Length, EquationList> buckets_;  // none is empty
  std::size_t size_ = 0;
};

}  // namespace rw
