#include "ordering.hpp"

#include <algorithm>
#include <utility>

namespace rw {
namespace {

std::strong_ordering compare_lex(WordView u, WordView v) {
  const auto [x, y] = std::mismatch(u.begin(), u.end(), v.begin(), v.end());
  return x == u.end() || y == v.end() ? u.size() <=> v.size() : *x <=> *y;
}

// The recursive path ordering, in one pass from the end that matters least. Of two unequal letters the
// smaller is struck out; if both words run out together, the one struck last is the larger.
template <class Iterator>
std::strong_ordering compare_recursive(Iterator u, Iterator u_end, Iterator v, Iterator v_end) {
  auto verdict = std::strong_ordering::equal;
  while (u != u_end && v != v_end) {
    const Letter x = *u, y = *v;
    if (x != y) verdict = y <=> x;
    if (x <= y) ++u;
    if (y <= x) ++v;
  }
  if (u != u_end) return std::strong_ordering::greater;
  return v != v_end ? std::strong_ordering::less : verdict;
}

}  // namespace

Ordering::Ordering(std::string_view name, std::vector<std::uint32_t> values, std::size_t letters)
    : values_(std::move(values)) {
  if (name == "shortlex") kind_ = Kind::shortlex;
  else if (name == "weighted") kind_ = Kind::weighted;
  else if (name == "recursive") kind_ = Kind::recursive;
  else if (name == "rt_recursive") kind_ = Kind::rt_recursive;
  else if (name == "wreath") kind_ = Kind::wreath;
  else throw std::invalid_argument("unknown ordering");
  if ((kind_ == Kind::weighted || kind_ == Kind::wreath) && values_.size() != letters)
    throw std::invalid_argument("the ordering needs one value for each letter");
}

std::strong_ordering Ordering::compare(WordView u, WordView v) const {
  switch (kind_) {
    case Kind::shortlex:
      return u.size() != v.size() ? u.size() <=> v.size() : compare_lex(u, v);
    case Kind::weighted: {
      const auto by_weight = weight(u) <=> weight(v);
      return by_weight != 0 ? by_weight : compare_lex(u, v);
    }
    case Kind::recursive:
      return compare_recursive(u.rbegin(), u.rend(), v.rbegin(), v.rend());
    case Kind::rt_recursive:
      return compare_recursive(u.begin(), u.end(), v.begin(), v.end());
    default:
      return compare_wreath(u, v);
  }
}

std::uint64_t Ordering::weight(WordView word) const {
  std::uint64_t total = 0;
  for (const Letter letter : word) total += values_[letter];
  return total;
}

// With the common prefix gone, the leftmost unequal pieces are the first ones.
std::strong_ordering Ordering::compare_wreath(WordView u, WordView v) const {
  const auto shared = std::mismatch(u.begin(), u.end(), v.begin(), v.end()).first - u.begin();
  u = u.subspan(shared);
  v = v.subspan(shared);
  while (!u.empty() && !v.empty()) {
    std::uint32_t top = 0;
    for (const WordView word : {u, v})
      for (const Letter letter : word) top = std::max(top, values_[letter]);
    const auto on_top = [&](Letter letter) { return values_[letter] == top; };
    const auto by_count = std::ranges::count_if(u, on_top) <=> std::ranges::count_if(v, on_top);
    if (by_count != 0) return by_count;

    const auto u_cut = std::ranges::find_if(u, on_top), v_cut = std::ranges::find_if(v, on_top);
    for (auto x = u_cut, y = v_cut; x != u.end();) {
      if (*x != *y) return *x <=> *y;
      x = std::find_if(x + 1, u.end(), on_top);
      y = std::find_if(y + 1, v.end(), on_top);
    }
    u = u.first(u_cut - u.begin());
    v = v.first(v_cut - v.begin());
  }
  return u.size() <=> v.size();
}

}  // namespace rw
