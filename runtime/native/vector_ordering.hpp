// See `Ordering` in commutative/vectors.py. Position 0 holds the largest letter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace rw {

struct VectorOrdering {
  std::vector<std::int64_t> weights;  // positive; they also choose the next pair
  bool graded, reverse, tagged;

  std::size_t letters() const { return weights.size(); }

  template <class T>
  std::int64_t weight(const T* w) const {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < letters(); ++i) sum += weights[i] * w[i];
    return sum;
  }

  // Given the weights of the two.
  template <class T>
  bool less(const T* u, std::int64_t u_weight, const T* v, std::int64_t v_weight) const {
    if (tagged && u[0] != v[0]) return u[0] < v[0];
    if (graded && u_weight != v_weight) return u_weight < v_weight;
    for (std::size_t k = 0; k < letters(); ++k) {
      const std::size_t i = reverse ? letters() - 1 - k : k;
      if (u[i] != v[i]) return (u[i] < v[i]) != reverse;
    }
    return false;
  }
};

}  // namespace rw
