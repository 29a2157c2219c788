// Equations that wait to become rules.
#pragma once

#include <map>

#include "rule_table.hpp"

namespace rw {

class Equation {
 public:
  Equation(WordView left, WordView right) : split_(static_cast<Length>(left.size())) {
    letters_.reserve(left.size() + right.size());
    letters_.insert(letters_.end(), left.begin(), left.end());
    letters_.insert(letters_.end(), right.begin(), right.end());
  }

  WordView left() const { return WordView(letters_).first(split_); }
  WordView right() const { return WordView(letters_).subspan(split_); }
  Length size() const { return static_cast<Length>(std::max(left().size(), right().size())); }

  bool operator==(const Equation& other) const { return split_ == other.split_ && letters_ == other.letters_; }

  // A critical pair follows from the rules and the other equations.
  bool is_critical_pair = false;

 private:
  Word letters_;
  Length split_;
};

// Each equation is due once the length bound reaches some value. The earliest come out first.
class EquationQueue {
 public:
  std::size_t size() const { return size_; }
  Length next_due() const { return buckets_.empty() ? unbounded : buckets_.begin()->first; }

  // The equations that are due first. They leave from the back, and stay in place while others are pushed.
  std::span<const Equation> earliest() const { return buckets_.begin()->second; }

  // If this throws, `equation` is left as it was.
  void push(Equation&& equation, Length due) {
    auto bucket = buckets_.find(due);
    if (bucket == buckets_.end()) {
      std::vector<Equation> fresh;
      fresh.reserve(1);
      bucket = buckets_.emplace(due, std::move(fresh)).first;
    }
    bucket->second.push_back(std::move(equation));
    ++size_;
  }

  void pop() {
    const auto bucket = buckets_.begin();
    bucket->second.pop_back();
    if (bucket->second.empty()) buckets_.erase(bucket);
    --size_;
  }

  void discard_critical_pairs() noexcept {
    for (auto& [due, bucket] : buckets_)
      size_ -= std::erase_if(bucket, [](const Equation& equation) { return equation.is_critical_pair; });
    std::erase_if(buckets_, [](const auto& entry) { return entry.second.empty(); });
  }

 private:
  std::map<Length, std::vector<Equation>> buckets_;  // none is empty
  std::size_t size_ = 0;
};

}  // namespace rw
