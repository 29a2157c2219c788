// Exponent vectors: arrays of narrow integers, padded with zeros to whole blocks. Their padded length is their width.
#pragma once

#include <algorithm>
#include <limits>
#include <new>
#include <stdexcept>
#include <type_traits>

#include "instructions.hpp"

namespace rw {

using VectorRuleId = std::uint32_t;
inline constexpr VectorRuleId no_vector_rule = ~VectorRuleId{0};

// Exponents stay below this, so that the sum of two still fits.
template <class T>
inline constexpr T exponent_limit = T{1} << (std::numeric_limits<T>::digits - 1);

// The work needs wider integers, or the Python engine's ways with long reductions.
struct Overflow : std::overflow_error {
  Overflow() : std::overflow_error("an exponent does not fit") {}
};

template <class T>
T narrow(std::int64_t exponent) {
  if (exponent < 0 || exponent >= exponent_limit<T>) throw Overflow();
  return T(exponent);
}

template <class T>
constexpr std::size_t width_for(std::size_t letters) {
  return std::max<std::size_t>(1, (letters + lanes<T> - 1) / lanes<T>) * lanes<T>;
}

template <class Isa, class T>
RW_INLINE bool divides(Isa, const T* a, const T* b, std::size_t width) {
  std::size_t at = 0;
  do {
    if (Isa::exceeding(a + at, b + at)) return false;
  } while ((at += lanes<T>) < width);
  return true;
}

template <class Isa, class T>
RW_INLINE bool equal(Isa, const T* a, const T* b, std::size_t width) {
  LaneBits differing = 0;
  for (std::size_t at = 0; at < width; at += lanes<T>)
    differing |= Isa::exceeding(a + at, b + at) | Isa::exceeding(b + at, a + at);
  return !differing;
}

// The letters in which `a` exceeds `b`, folded into 64 bits.
template <class Isa, class T>
RW_INLINE std::uint64_t excess(Isa, const T* a, const T* b, std::size_t width) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < width; at += lanes<T>) bits |= std::uint64_t{Isa::exceeding(a + at, b + at)} << at % 64;
  return bits;
}

// Sets each `result[i]` to `formula(i)`. A block of fixed length that aliases nothing compiles to vector instructions.
template <class T, class Formula>
void assign(T* result, std::size_t width, Formula formula) {
  for (std::size_t at = 0; at < width; at += lanes<T>) {
    T block[lanes<T>];
    RW_KEEP_LOOP
    for (std::size_t lane = 0; lane < lanes<T>; ++lane) block[lane] = T(formula(at + lane));
    std::copy_n(block, lanes<T>, result + at);
  }
}

template <class T>
std::int64_t degree(const T* w, std::size_t width) {
  using Wider = std::conditional_t<sizeof(T) == 2, std::int32_t, std::int64_t>;
  using Sum = std::conditional_t<sizeof(T) == 1, std::int16_t, Wider>;
  std::int64_t total = 0;
  for (std::size_t at = 0; at < width; at += lanes<T>) {
    Sum sum = 0;
    RW_KEEP_LOOP
    for (std::size_t lane = 0; lane < lanes<T>; ++lane) sum += w[at + lane];
    total += sum;
  }
  return total;
}

// Vectors of one width, side by side. The table has its cache lines to itself, so threads do not contend for them.
template <class T>
class VectorTable {
 public:
  explicit VectorTable(std::size_t width, std::size_t count = 0) : width_(width) { resize(count); }

  T* operator[](std::size_t row) { return items_.data() + row * width_; }
  const T* operator[](std::size_t row) const { return items_.data() + row * width_; }
  std::size_t size() const { return items_.size() / width_; }
  RW_OUT_OF_LINE void resize(std::size_t count) { items_.resize(count * width_); }

  void make_room(std::size_t count) {
    if (count * width_ > items_.size()) resize(count);
  }

  // What growing to this count would allocate.
  std::size_t growth(std::size_t count) const {
    return count * width_ > items_.capacity() ? count * width_ * sizeof(T) : 0;
  }

 private:
  template <class U>
  struct Lines {
    using value_type = U;
    static constexpr std::size_t line = 64;

    Lines() = default;
    template <class V>
    Lines(const Lines<V>&) {}
    bool operator==(const Lines&) const = default;

    U* allocate(std::size_t count) {
      return static_cast<U*>(::operator new((count * sizeof(U) + line - 1) / line * line, std::align_val_t{line}));
    }
    void deallocate(U* items, std::size_t) { ::operator delete(items, std::align_val_t{line}); }
  };

  std::size_t width_;
  std::vector<T, Lines<T>> items_;
};

}  // namespace rw
