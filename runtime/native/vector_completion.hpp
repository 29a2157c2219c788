// Completion of exponent vectors; commutative/plain_completion.py states the same procedure.
#pragma once

#include <bit>
#include <queue>
#include <tuple>

#include "divisor_tree.hpp"
#include "meter.hpp"

namespace rw {

// See `Ordering` in commutative/vectors.py. Position 0 holds the largest letter.
struct VectorOrdering {
  std::vector<std::int64_t> weights;  // positive; they also choose the next pair
  bool graded, reverse, tagged;
};

template <class T>
class VectorCompletion {
 public:
  using Id = std::uint32_t;
  using Exponents = std::vector<std::int64_t>;

  explicit VectorCompletion(VectorOrdering ordering)
      : ordering_(std::move(ordering)),
        letters_(ordering_.weights.size()),
        width_((letters_ / lanes + (letters_ % lanes || !letters_)) * lanes),
        lefts_(width_), rights_(width_), given_(width_), quotients_(width_),
        tree_(lefts_, width_), u_(width_), v_(width_), overlap_(width_) {
    ordering_.weights.resize(width_);
  }

  VectorCompletion(const VectorCompletion&) = delete;  // the tree refers to `lefts_`

  void add(const Exponents& u, const Exponents& v) {
    load(u, u_.data());
    load(v, v_.data());
    given_.push(u_.data());
    given_.push(v_.data());
    pairs_.push({std::max(weight(u_.data()), weight(v_.data())), none, given_count_++});
    untidy_ = active_.size();
  }

  // Returns when done, when the meter expires, or when the rules come to number more than `max_rules`.
  void run(std::size_t max_rules, Meter& meter) {
    while (!done() && !meter.expired() && active_.size() <= max_rules) {
      if (pairs_.empty()) tidy(meter);
      else resolve(meter);
    }
  }

  bool done() const { return pairs_.empty() && untidy_ == 0; }
  std::size_t rule_count() const { return active_.size(); }
  std::size_t pending() const { return pairs_.size(); }

  std::vector<std::pair<Exponents, Exponents>> rules() const {
    std::vector<std::pair<Exponents, Exponents>> rules;
    for (const Id id : active_) rules.emplace_back(unload(lefts_[id]), unload(rights_[id]));
    return rules;
  }

  Exponents normal(const Exponents& w, Meter& meter) {
    load(w, u_.data());
    reduce(u_.data(), meter);
    return unload(u_.data());
  }

 private:
  static constexpr Id none = DivisorTree<T>::none;
  static constexpr std::size_t longest_reduction = 200'000;

  // Two rules, older first; or, with no first, a given relation.
  struct Pair {
    std::int64_t weight;
    Id first, second;

    bool operator<(const Pair& other) const {
      return std::tie(weight, second, first) > std::tie(other.weight, other.second, other.first);
    }
  };

  // A pair with the newest rule. Its quotient is what the overlap has beyond that rule's left side.
  struct Candidate {
    std::int64_t weight;
    std::uint64_t support;
    Id rule, slot;
    bool overlapping;
  };

  void load(const Exponents& exponents, T* w) const {
    if (exponents.size() != letters_) throw std::invalid_argument("a vector has the wrong length");
    for (std::size_t i = 0; i < letters_; ++i) w[i] = narrow(exponents[i]);
  }

  Exponents unload(const T* w) const { return Exponents(w, w + letters_); }

  static T narrow(std::int64_t exponent) {
    if (exponent < 0 || exponent >= exponent_limit<T>) throw Overflow();
    return T(exponent);
  }

  std::int64_t weight(const T* w) const {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < letters_; ++i) sum += ordering_.weights[i] * w[i];
    return sum;
  }

  bool greater(const T* u, const T* v) const {
    if (ordering_.tagged && u[0] != v[0]) return u[0] > v[0];
    if (const std::int64_t gap = ordering_.graded ? weight(u) - weight(v) : 0) return gap > 0;
    for (std::size_t k = 0; k < letters_; ++k) {
      const std::size_t i = ordering_.reverse ? letters_ - 1 - k : k;
      if (u[i] != v[i]) return (u[i] > v[i]) != ordering_.reverse;
    }
    return false;
  }

  void apply(Id rule, T* __restrict w) const {
    const T* __restrict const left = lefts_[rule];
    const T* __restrict const right = rights_[rule];
    T any = 0;
    for (std::size_t i = 0; i < width_; ++i) any |= w[i] = T(w[i] - left[i] + right[i]);
    if (any >= exponent_limit<T>) throw Overflow();
  }

  // Applies a rule that divides `w` as often in a row as it can.
  void exhaust(Id rule, T* w) const {
    const T *const left = lefts_[rule], *const right = rights_[rule];
    std::int64_t times = exponent_limit<T>;
    for (std::size_t i = 0; i < letters_; ++i)
      if (left[i] > right[i]) times = std::min<std::int64_t>(times, 1 + (w[i] - left[i]) / (left[i] - right[i]));
    for (std::size_t i = 0; i < letters_; ++i) w[i] = narrow(w[i] + times * (right[i] - left[i]));
  }

  bool step(T* w, std::size_t& steps, Meter& meter) const {
    const Id rule = tree_.find(w, [](Id) { return true; });
    if (rule == none) return false;
    apply(rule, w);
    if (divides(lefts_[rule], w, width_)) exhaust(rule, w);
    if (++steps > longest_reduction) throw Overflow();
    meter.spend(32 + width_);
    return true;
  }

  void reduce(T* w, Meter& meter) const {
    for (std::size_t steps = 0; step(w, steps, meter);) {}
  }

  // Gebauer and Möller's chain criterion, tried when the pair is due: a later rule divides the overlap, and
  // meets both rules in less.
  bool is_chained(const Pair& pair) const {
    const T* const overlap = overlap_.data();
    return tree_.find(overlap, [&](Id rule) {
      if (rule <= pair.second) return false;
      unsigned below_first = 0, below_second = 0;
      for (std::size_t at = 0; at < width_; at += lanes) {
        const unsigned short_of = exceeding(overlap + at, lefts_[rule] + at);
        below_first |= short_of & exceeding(overlap + at, lefts_[pair.first] + at);
        below_second |= short_of & exceeding(overlap + at, lefts_[pair.second] + at);
      }
      return below_first && below_second;
    }) != none;
  }

  // The pair leaves the queue only once it is dealt with, so an interruption loses nothing.
  void resolve(Meter& meter) {
    const Pair pair = pairs_.top();
    T *u = u_.data(), *v = v_.data();
    meter.spend(64 + width_);
    if (pair.first == none) {
      std::copy_n(given_[2 * pair.second], width_, u);
      std::copy_n(given_[2 * pair.second + 1], width_, v);
    } else {
      std::transform(lefts_[pair.first], lefts_[pair.first] + width_, lefts_[pair.second], overlap_.begin(),
                     [](T a, T b) { return std::max(a, b); });
      if (is_chained(pair)) return pairs_.pop();
      u_ = v_ = overlap_;
      apply(pair.first, u);
      apply(pair.second, v);
    }
    std::size_t steps = 0;
    for (bool u_moves = true, v_moves = true; (u_moves || v_moves) && u_ != v_;) {
      if (u_moves) u_moves = step(u, steps, meter);
      if (v_moves && u_ != v_) v_moves = step(v, steps, meter);
    }
    if (u_ == v_) return pairs_.pop();
    meter.spend(active_.size() * width_ / 4);
    pairs_.pop();
    if (greater(v, u)) std::swap(u, v);
    add_rule(u, v);
  }

  void add_rule(const T* left, const T* right) {
    const Id id = rule_total_++;
    lefts_.push(left);
    rights_.push(right);
    queue_pairs(id);
    // A retired rule keeps its queued pairs: the criteria count on them.
    std::erase_if(active_, [&](Id old) {
      const bool retires = divides(left, lefts_[old], width_);
      if (retires) tree_.erase(old);
      return retires;
    });
    active_.push_back(id);
    untidy_ = active_.size();
    if (++since_rebuild_ * 2 > active_.size() + 32) {
      tree_.rebuild(active_);
      since_rebuild_ = 0;
    } else {
      tree_.insert(id);
    }
  }

  // Of the new rule's pairs, those whose overlap is no multiple of another's (Gebauer and Möller).
  void queue_pairs(Id id) {
    const T* const left = lefts_[id];
    // A quotient that is one letter divides every quotient with that letter, which rules out most of them.
    std::uint64_t covered = 0;
    candidates_.clear();
    for (auto old = active_.rbegin(); old != active_.rend(); ++old) {
      const T* const other = lefts_[*old];
      const std::uint64_t support = excess(other, left, width_);
      if (support & covered) continue;
      if (ordering_.tagged && std::max(left[0], other[0]) + std::max(left[1], other[1]) > 1) continue;
      candidates_.push_back({0, support, *old, 0, true});
      if (width_ <= 64 && std::has_single_bit(support)) {
        const int letter = std::countr_zero(support);
        if (other[letter] == left[letter] + 1) covered |= support;
      }
    }
    std::erase_if(candidates_, [&](const Candidate& c) { return (c.support & covered) && !std::has_single_bit(c.support); });

    quotients_.resize(candidates_.size());
    Id slot = 0;
    for (Candidate& candidate : candidates_) {
      const T* __restrict const other = lefts_[candidate.rule];
      T* __restrict const quotient = quotients_[candidate.slot = slot++];
      T shared = 0;
      for (std::size_t i = 0; i < width_; ++i) {
        quotient[i] = T(std::max(other[i], left[i]) - left[i]);
        shared |= std::min(other[i], left[i]);
      }
      candidate.weight = weight(quotient);
      candidate.overlapping = shared != 0;
    }

    // Take the lightest and strike out its multiples. On a tie, disjoint left sides win: they need no pair.
    const std::int64_t base = weight(left);
    const auto lighter = [](const Candidate& a, const Candidate& b) {
      return std::tie(a.weight, a.overlapping) < std::tie(b.weight, b.overlapping);
    };
    while (!candidates_.empty()) {
      const Candidate least = *std::ranges::min_element(candidates_, lighter);
      if (least.overlapping) pairs_.push({base + least.weight, least.rule, id});
      std::erase_if(candidates_, [&](const Candidate& c) {
        return !(least.support & ~c.support) && divides(quotients_[least.slot], quotients_[c.slot], width_);
      });
    }
  }

  void tidy(Meter& meter) {
    T* const right = rights_[active_[untidy_ - 1]];
    std::copy_n(right, width_, u_.data());
    reduce(u_.data(), meter);
    std::copy_n(u_.data(), width_, right);
    --untidy_;
  }

  VectorOrdering ordering_;
  std::size_t letters_, width_;
  VectorTable<T> lefts_, rights_, given_, quotients_;
  DivisorTree<T> tree_;
  std::vector<T> u_, v_, overlap_;
  std::vector<Id> active_;
  std::priority_queue<Pair> pairs_;
  std::vector<Candidate> candidates_;
  Id rule_total_ = 0, given_count_ = 0;
  std::size_t since_rebuild_ = 0;
  std::size_t untidy_ = 0;  // so many right sides are still to be reduced at the end
};

}  // namespace rw
