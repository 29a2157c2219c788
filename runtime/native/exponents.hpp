// Exponent vectors: arrays of narrow integers, padded with zeros to whole blocks of eight.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#define RW_SSE2 1
#endif

namespace rw {

inline constexpr std::size_t lanes = 8;

// Exponents stay below this, so that the sum of two still fits.
template <class T>
inline constexpr T exponent_limit = T{1} << (std::numeric_limits<T>::digits - 1);

// The work needs wider integers, or the Python engine's ways with long reductions.
struct Overflow : std::overflow_error {
  Overflow() : std::overflow_error("an exponent does not fit") {}
};

// A bit for each lane of one block in which `a` exceeds `b`.
template <class T>
inline unsigned exceeding(const T* a, const T* b) {
#ifdef RW_SSE2
  const auto load = [](const T* p) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(p)); };
  __m128i greater;
  if constexpr (sizeof(T) == 2) greater = _mm_cmpgt_epi16(load(a), load(b));
  else greater = _mm_packs_epi32(_mm_cmpgt_epi32(load(a), load(b)), _mm_cmpgt_epi32(load(a + 4), load(b + 4)));
  return unsigned(_mm_movemask_epi8(_mm_packs_epi16(greater, _mm_setzero_si128())));
#else
  unsigned bits = 0;
  for (std::size_t lane = 0; lane < lanes; ++lane) bits |= unsigned(a[lane] > b[lane]) << lane;
  return bits;
#endif
}

template <class T>
inline bool divides(const T* a, const T* b, std::size_t width) {
  for (std::size_t at = 0; at < width; at += lanes)
    if (exceeding(a + at, b + at)) return false;
  return true;
}

// The letters in which `a` exceeds `b`, folded into 64 bits.
template <class T>
inline std::uint64_t excess(const T* a, const T* b, std::size_t width) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < width; at += lanes) bits |= std::uint64_t{exceeding(a + at, b + at)} << (at % 64);
  return bits;
}

// Runs `body` on each position, in blocks whose fixed length lets the compiler use vector instructions.
template <class Body>
inline void for_lanes(std::size_t width, Body body) {
  for (std::size_t at = 0; at < width; at += lanes)
    for (std::size_t lane = 0; lane < lanes; ++lane) body(at + lane);
}

// Vectors of one width, side by side.
template <class T>
class VectorTable {
 public:
  explicit VectorTable(std::size_t width) : width_(width) {}

  T* operator[](std::size_t id) { return items_.data() + id * width_; }
  const T* operator[](std::size_t id) const { return items_.data() + id * width_; }
  void push(const T* vector) { items_.insert(items_.end(), vector, vector + width_); }
  void resize(std::size_t count) { items_.resize(count * width_); }

 private:
  std::size_t width_;
  std::vector<T> items_;
};

}  // namespace rw
