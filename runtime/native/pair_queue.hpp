// Critical pairs of vector rules, the lightest first, and of those the oldest.
#pragma once

#include <tuple>

#include "exponents.hpp"

namespace rw {

class PairQueue {
 public:
  using Id = VectorRuleId;

  // The older rule of a pair, and the weight of the overlap.
  struct Partner {
    std::int64_t weight;
    Id rule;

    auto operator<=>(const Partner&) const = default;
  };

  std::size_t size() const { return size_; }
  std::int64_t least_weight() const { return runs_.front().weight; }

  // All the pairs of one rule, in descending order. Only their lightest is in the heap, which keeps that small.
  void push(Id second, const std::vector<Partner>& partners) {
    if (partners.empty()) return;
    runs_.push_back({partners.back().weight, second, partners});
    std::push_heap(runs_.begin(), runs_.end());
    size_ += partners.size();
  }

  // Hands `take` the next pair, and up to `most` in all that have the same weight and the same second rule.
  template <class Take>
  void pop(std::size_t most, Take take) {
    std::pop_heap(runs_.begin(), runs_.end());
    Run& run = runs_.back();
    for (; most > 0 && !run.partners.empty() && run.partners.back().weight == run.weight; --most, --size_) {
      take(run.partners.back().rule, run.second);
      run.partners.pop_back();
    }
    if (run.partners.empty()) return runs_.pop_back();
    run.weight = run.partners.back().weight;
    std::push_heap(runs_.begin(), runs_.end());
  }

 private:
  struct Run {
    std::int64_t weight;
    Id second;
    std::vector<Partner> partners;

    bool operator<(const Run& other) const { return std::tie(weight, second) > std::tie(other.weight, other.second); }
  };

  std::vector<Run> runs_;
  std::size_t size_ = 0;
};

}  // namespace rw
