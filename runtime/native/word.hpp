// Words over an alphabet whose letters are their own ranks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <vector>

namespace rw {

using Letter = std::uint16_t;
using Word = std::vector<Letter>;
using WordView = std::span<const Letter>;

// One less than fits, so that a value is left to mean "no letter".
inline constexpr std::size_t max_alphabet = 0xFFFF;
inline constexpr Letter no_letter = 0xFFFF;

inline constexpr std::size_t max_word_length = 100'000'000;

inline std::size_t shared_prefix(WordView u, WordView v) {
  constexpr std::size_t block = 4;  // compared as one number
  const std::size_t shorter = std::min(u.size(), v.size());
  std::size_t at = 0;
  while (at + block <= shorter && std::memcmp(&u[at], &v[at], block * sizeof(Letter)) == 0) at += block;
  while (at < shorter && u[at] == v[at]) ++at;
  return at;
}

struct WordTooLong : std::length_error {
  WordTooLong() : std::length_error("a word grew too long") {}
};

}  // namespace rw
