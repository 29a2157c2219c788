// Equations that wait to become rules.
#pragma once

#include <map>

#include "rule_table.hpp"

namespace rw {

struct Equation {
  WordView left, right;
  bool is_critical_pair = false;  // if so, it follows from the rules and the other equations

  Length size() const { return static_cast<Length>(std::max(left.size(), right.size())); }
};

// A stack of equations, with their letters side by side in one array.
class EquationList {
 public:
  std::size_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }

  // Valid until the list changes.
  Equation operator[](std::size_t position) const {
    const Entry& entry = entries_[position];
    const WordView left(letters_.data() + entry.start, entry.left_length);
    return {left, {left.data() + left.size(), entry.right_length}, entry.is_critical_pair != 0};
  }
  Equation back() const { return (*this)[size() - 1]; }

  // `equation` lies outside the list. If this throws, the list has the same equations as before.
  void push(const Equation& equation) {
    const std::size_t start = letters_.size(), end = start + equation.left.size() + equation.right.size();
    if (end > letters_.capacity()) letters_.reserve(end + end / 2);
    entries_.push_back({start, Length(equation.left.size()), Length(equation.right.size()), equation.is_critical_pair});
    letters_.insert(letters_.end(), equation.left.begin(), equation.left.end());
    letters_.insert(letters_.end(), equation.right.begin(), equation.right.end());
  }

  void pop() {
    letters_.resize(entries_.back().start);
    entries_.pop_back();
  }

  void clear() {
    letters_.clear();
    entries_.clear();
  }

  // Returns how many there were. Their letters are freed as the equations below them leave.
  std::size_t discard_critical_pairs() noexcept {
    return std::erase_if(entries_, [](const Entry& entry) { return entry.is_critical_pair; });
  }

 private:
  struct Entry {
    std::size_t start;
    Length left_length, right_length : 31;
    Length is_critical_pair : 1;
  };

  Word letters_;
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
