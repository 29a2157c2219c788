// Words over an alphabet whose letters are their own ranks.
#pragma once

#include <cstddef>
#include <cstdint>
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

struct WordTooLong : std::length_error {
  WordTooLong() : std::length_error("a word grew too long") {}
};

}  // namespace rw
