// Critical pairs of vector rules, the lightest first, and of those the oldest.
#pragma once

#include <compare>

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
  std::int64_t least_weight() const { return heap_.front().weight; }

  // Pairs of one rule, in descending order. Only the lightest is in the heap, which keeps that small.
  void push(Id second, const std::vector<Partner>& partners) {
    if (partners.empty()) return;
    if (spare_runs_.empty()) {
      spare_runs_.push_back(std::uint32_t(runs_.size()));
      runs_.emplace_back();
    }
    runs_[spare_runs_.back()] = partners;
    heap_.push_back({partners.back().weight, second, spare_runs_.back()});
    std::push_heap(heap_.begin(), heap_.end());
    spare_runs_.pop_back();
    size_ += partners.size();
  }

  // Hands `take` the next pair, and up to `most` in all that have the same weight and the same second rule.
  template <class Take>
  void pop(std::size_t most, Take take) {
    Head head = heap_.front();
    std::vector<Partner>& run = runs_[head.run];
    for (; most > 0 && !run.empty() && run.back().weight == head.weight; --most, --size_) {
      take(run.back().rule, head.second);
      run.pop_back();
    }
    if (run.empty()) {
      spare_runs_.push_back(head.run);
      head = heap_.back();
      heap_.pop_back();
    } else {
      head.weight = run.back().weight;
    }
    if (!heap_.empty()) replace_front(head);
  }

 private:
  struct Head {
    std::int64_t weight;
    Id second;
    std::uint32_t run;

    // Without branches, which a heap cannot predict.
    bool operator<(const Head& other) const { return weight + (second > other.second) > other.weight; }
  };

  void replace_front(const Head& head) {
    std::size_t at = 0;
    for (std::size_t child; (child = 2 * at + 1) < heap_.size(); at = child) {
      if (child + 1 < heap_.size()) child += heap_[child] < heap_[child + 1];
      if (!(head < heap_[child])) break;
      heap_[at] = heap_[child];
    }
    heap_[at] = head;
  }

  std::vector<Head> heap_;
  std::vector<std::vector<Partner>> runs_;
  std::vector<std::uint32_t> spare_runs_;
  std::size_t size_ = 0;
};

}  // namespace rw
