// Counted work. Kernels steer by the count alone; the clock decides only when they pause.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

namespace rw {

class Meter {
  using Clock = std::chrono::steady_clock;

 public:
  // Throws to stop the work, unless time remains and this many more bytes fit.
  using Guard = std::function<void(std::size_t bytes)>;

  // Steps of a few nanoseconds between two looks at the clock.
  static constexpr std::uint64_t interval = 1 << 15;

  explicit Meter(Guard guard, double seconds = 0)
      : guard_(std::move(guard)), seconds_(seconds), started_(Clock::now()) {}

  std::uint64_t steps() const { return steps_; }

  // May throw: call it only where the work in hand can be abandoned.
  void spend(std::uint64_t steps) {
    steps_ += steps;
    if (steps_ >= next_look_) [[unlikely]] look();
  }

  // To be called before an allocation. May throw.
  void reserve(std::size_t bytes) {
    if (bytes >= large_allocation) guard_(bytes);
  }

  // Whether the caller should return at its next resting place.
  bool expired() const { return expired_; }

 private:
  static constexpr std::size_t large_allocation = 4 << 20;
  static constexpr double guard_period = 0.02;

  void look() {
    next_look_ = steps_ + interval;
    const double elapsed = std::chrono::duration<double>(Clock::now() - started_).count();
    expired_ = elapsed >= seconds_;
    if (elapsed >= next_guard_) {
      next_guard_ = elapsed + guard_period;
      guard_(0);
    }
  }

  Guard guard_;
  double seconds_;
  Clock::time_point started_;
  double next_guard_ = guard_period;
  std::uint64_t steps_ = 0;
  std::uint64_t next_look_ = interval;
  bool expired_ = false;
};

}  // namespace rw
