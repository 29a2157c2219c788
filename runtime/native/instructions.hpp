// The vector instructions, chosen at run time.
//
// Every file is compiled for the oldest processor. Only the members of `Avx2` are marked for a newer one, and generic
// code gains its instructions by being inlined into `Avx2::enter`. So no function exists in two forms for the linker
// to confuse, and a call that is not inlined is merely slower.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define RW_X86_64
#include <immintrin.h>
#ifdef _MSC_VER
#include <intrin.h>
#else
#include <cpuid.h>
#endif
#endif

#if defined(__GNUC__) || defined(__clang__)
#define RW_TARGET(features) __attribute__((target(features)))
#define RW_OUT_OF_LINE __attribute__((noinline))
#else
#define RW_TARGET(features)
#define RW_OUT_OF_LINE
#endif
#define RW_AVX2 RW_TARGET("avx2,bmi,bmi2,popcnt")

// Instrumented code takes minutes to compile once it is all inlined.
#if (defined(__GNUC__) || defined(__clang__)) && !defined(__SANITIZE_ADDRESS__)
#define RW_FLATTEN __attribute__((flatten))
#else
#define RW_FLATTEN
#endif

// Clang flattens only one level, so generic code is marked too.
#ifdef __clang__
#define RW_INLINE __attribute__((always_inline)) inline
#else
#define RW_INLINE
#endif

// GCC unrolls a short loop before it looks for vector instructions, and then misses them.
#if defined(__GNUC__) && !defined(__clang__)
#define RW_KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define RW_KEEP_LOOP
#endif

namespace rw {

inline constexpr std::size_t block_bytes = 32;

// Integers in one block.
template <class T>
inline constexpr std::size_t lanes = block_bytes / sizeof(T);

// A bit for each lane.
using LaneBits = std::uint32_t;

// A 64-bit mask in each lane, stored by bytes: byte k of every mask lies in row k.
using MaskRows = std::uint8_t[8][block_bytes];

// For any processor: a block is four 64-bit words, and the lanes' top bits catch the borrows.
struct Portable {
  template <class Body>
  RW_FLATTEN static auto enter(const Body& body) {
    return body(Portable{});
  }

  // The lanes of one block in which `a` exceeds `b`. None may be negative.
  template <class T>
  static LaneBits exceeding(const T* a, const T* b) {
    LaneBits bits = 0;
    for (std::size_t at = 0; at < lanes<T>; at += in_word<T>)
      bits |= gather<T>(~((word(b + at) | tops<T>) - word(a + at))) << at;
    return bits;
  }

  // The lanes whose mask has none of these bits.
  static LaneBits avoiding(const MaskRows& rows, std::uint64_t bits) {
    using Byte = std::uint8_t;
    LaneBits clear = 0;
    for (std::size_t at = 0; at < block_bytes; at += 8) {
      std::uint64_t met = 0;
      for (std::size_t k = 0; k < 8; ++k) met |= word(rows[k] + at) & Byte(bits >> 8 * k) * ones<Byte>;
      clear |= gather<Byte>(~(((met | tops<Byte>) - ones<Byte>) | met)) << at;
    }
    return clear;
  }

 private:
  template <class T>
  static constexpr std::size_t in_word = 8 / sizeof(T);
  template <class T>
  static constexpr std::uint64_t ones = ~std::uint64_t{0} / ((std::uint64_t{1} << 8 * sizeof(T)) - 1);
  template <class T>
  static constexpr std::uint64_t tops = ones<T> << (8 * sizeof(T) - 1);

  // The first lane is the lowest.
  template <class T>
  static std::uint64_t word(const T* first) {
    std::uint64_t bits = 0;
    if constexpr (std::endian::native == std::endian::little) std::memcpy(&bits, first, 8);
    else for (std::size_t k = 0; k < in_word<T>; ++k) bits |= std::uint64_t(first[k]) << 8 * sizeof(T) * k;
    return bits;
  }

  // The product lines up the lanes' top bits at the top of the word.
  template <class T>
  static LaneBits gather(std::uint64_t bits) {
    constexpr std::uint64_t shifts = sizeof(T) == 1 ? 0x2040810204081 : sizeof(T) == 2 ? 0x200040008001 : 0x80000001;
    return LaneBits((bits & tops<T>) * shifts >> (64 - in_word<T>));
  }
};

#ifdef RW_X86_64

struct Sse2 {
  template <class Body>
  RW_FLATTEN static auto enter(const Body& body) {
    return body(Sse2{});
  }

  template <class T>
  static LaneBits exceeding(const T* a, const T* b) {
    const __m128i a0 = load(a, 0), a1 = load(a, 1), b0 = load(b, 0), b1 = load(b, 1);
    if constexpr (sizeof(T) == 1) return signs(_mm_cmpgt_epi8(a0, b0)) | signs(_mm_cmpgt_epi8(a1, b1)) << 16;
    else if constexpr (sizeof(T) == 2) return signs(_mm_packs_epi16(_mm_cmpgt_epi16(a0, b0), _mm_cmpgt_epi16(a1, b1)));
    else return signs(_mm_packs_epi16(_mm_packs_epi32(_mm_cmpgt_epi32(a0, b0), _mm_cmpgt_epi32(a1, b1)), zero()));
  }

  static LaneBits avoiding(const MaskRows& rows, std::uint64_t bits) {
    __m128i low = zero(), high = zero();
    for (std::size_t k = 0; k < 8; ++k) {
      const __m128i byte = _mm_set1_epi8(char(bits >> 8 * k));
      low = _mm_or_si128(low, _mm_and_si128(load(rows[k], 0), byte));
      high = _mm_or_si128(high, _mm_and_si128(load(rows[k], 1), byte));
    }
    return signs(_mm_cmpeq_epi8(low, zero())) | signs(_mm_cmpeq_epi8(high, zero())) << 16;
  }

 private:
  static __m128i load(const void* block, int k) { return _mm_loadu_si128(static_cast<const __m128i*>(block) + k); }
  static __m128i zero() { return _mm_setzero_si128(); }
  static LaneBits signs(__m128i bytes) { return LaneBits(_mm_movemask_epi8(bytes)); }
};

struct Avx2 {
  static bool available() {
    constexpr unsigned popcnt = 1 << 23, osxsave = 1 << 27, avx = 1 << 28, bmi = 1 << 3, avx2 = 1 << 5, bmi2 = 1 << 8;
    const auto has = [](unsigned features, unsigned wanted) { return (features & wanted) == wanted; };
    return cpuid(0)[0] >= 7 && has(cpuid(1)[2], popcnt | osxsave | avx) && has(cpuid(7)[1], bmi | avx2 | bmi2) &&
           has(saved_registers(), 0b110);
  }

  template <class Body>
  RW_AVX2 RW_FLATTEN static auto enter(const Body& body) {
    return body(Avx2{});
  }

  template <class T>
  RW_AVX2 static LaneBits exceeding(const T* a, const T* b) {
    if constexpr (sizeof(T) == 1) {
      return LaneBits(_mm256_movemask_epi8(_mm256_cmpgt_epi8(load(a), load(b))));
    } else if constexpr (sizeof(T) == 2) {
      const __m256i more = _mm256_cmpgt_epi16(load(a), load(b));
      const __m128i low = _mm256_castsi256_si128(more), high = _mm256_extracti128_si256(more, 1);
      return LaneBits(_mm_movemask_epi8(_mm_packs_epi16(low, high)));
    } else {
      return LaneBits(_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(load(a), load(b)))));
    }
  }

  RW_AVX2 static LaneBits avoiding(const MaskRows& rows, std::uint64_t bits) {
    const __m256i zero = _mm256_setzero_si256(), bytes = _mm256_set1_epi64x(std::int64_t(bits));
    __m256i met = zero;
    for (int k = 0; k < 8; ++k) {
      const __m256i byte = _mm256_shuffle_epi8(bytes, _mm256_set1_epi8(char(k)));
      met = _mm256_or_si256(met, _mm256_and_si256(load(rows[k]), byte));
    }
    return LaneBits(_mm256_movemask_epi8(_mm256_cmpeq_epi8(met, zero)));
  }

 private:
  RW_AVX2 static __m256i load(const void* block) { return _mm256_loadu_si256(static_cast<const __m256i*>(block)); }

  // EAX, EBX, ECX and EDX.
  static std::array<unsigned, 4> cpuid(int leaf) {
    std::array<unsigned, 4> words{};
#ifdef _MSC_VER
    __cpuidex(reinterpret_cast<int*>(words.data()), leaf, 0);
#else
    __cpuid_count(leaf, 0, words[0], words[1], words[2], words[3]);
#endif
    return words;
  }

  // Which kinds the operating system keeps when it switches tasks.
  RW_TARGET("xsave") static unsigned saved_registers() { return unsigned(_xgetbv(0)); }
};

#endif

enum class Instructions { portable, sse2, avx2 };

// Those of this processor, the fastest last.
inline const std::vector<Instructions>& available_instructions() {
  static const std::vector<Instructions> available = [] {
    std::vector<Instructions> sets{Instructions::portable};
#ifdef RW_X86_64
    sets.push_back(Instructions::sse2);
    if (Avx2::available()) sets.push_back(Instructions::avx2);
#endif
    return sets;
  }();
  return available;
}

// Calls `body` with a `Portable`, an `Sse2` or an `Avx2`.
template <class Body>
auto with_instructions([[maybe_unused]] Instructions instructions, const Body& body) {
#ifdef RW_X86_64
  if (instructions == Instructions::avx2) return Avx2::enter(body);
  if (instructions == Instructions::sse2) return Sse2::enter(body);
#endif
  return Portable::enter(body);
}

}  // namespace rw
