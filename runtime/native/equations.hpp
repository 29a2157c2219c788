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

  bool operator==(const Equation&) const = default;

 private:
  Word letters_;
  Length split_;
};

// Each equation is due once the length bound reaches some value. The earliest come out first.
class EquationQueue {
 public:
  std::size_t size() const { return size_; }
  Length next_due() const { return buckets_.empty() ? unbounded : buckets_.begin()->first; }
  const Equation& top() const { return buckets_.begin()->second.back(); }

  void push(Equation equation, Length due) {
    if (const auto bucket = buckets_.find(due); bucket != buckets_.end()) {
      bucket->second.push_back(std::move(equation));
    } else {
      std::vector<Equation> fresh;
      fresh.push_back(std::move(equation));
      buckets_.emplace(due, std::move(fresh));
    }
    ++size_;
  }

  void pop() {
    const auto bucket = buckets_.begin();
    bucket->second.pop_back();
    if (bucket->second.empty()) buckets_.erase(bucket);
    --size_;
  }

 private:
  std::map<Length, std::vector<Equation>> buckets_;  // none is empty
  std::size_t size_ = 0;
};

}  // namespace rw
