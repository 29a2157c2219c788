// Reduction orderings on words, as in words/orderings.py.
#pragma once

#include <compare>
#include <string_view>

#include "word.hpp"

namespace rw {

class Ordering {
 public:
  // `values` holds the weights of "weighted" or the levels of "wreath".
  Ordering(std::string_view name, std::vector<std::uint32_t> values, std::size_t letters);

  std::strong_ordering compare(WordView u, WordView v) const;
  bool greater(WordView u, WordView v) const { return compare(u, v) > 0; }
  bool is_shortlex() const { return kind_ == Kind::shortlex; }

 private:
  enum class Kind { shortlex, weighted, recursive, rt_recursive, wreath };

  std::uint64_t weight(WordView word) const;
  std::strong_ordering compare_wreath(WordView u, WordView v) const;

  Kind kind_;
  std::vector<std::uint32_t> values_;
};

}  // namespace rw
