// Independent tasks, spread over a crew, under the calling thread's meter.
#pragma once

#include <exception>

#include "crew.hpp"
#include "meter.hpp"

namespace rw {

// Calls `visit(task, member, meter)` on tasks below `count`, and returns how many of them the helpers did.
//
// Some may be left undone or cut short, when the meter expires or a helper lags: so `visit` must record its success
// last, and pass over a task that is done. What it throws on any thread is thrown here.
template <class Visit>
std::size_t run_errands(Crew& crew, std::size_t count, Meter& meter, const Visit& visit) {
  struct Recalled {};
  struct alignas(64) {
    std::atomic<std::size_t> next = 0, helped = 0;
  } stock;
  struct alignas(64) {
    std::atomic<bool> paused = false, caller_left = false, failed = false;
    std::exception_ptr failure;
  } signals;

  // The pieces shrink towards the end, so that the threads finish together.
  const auto work = [&](std::size_t member, Meter& own) {
    std::size_t done = 0;
    for (std::size_t start = 0;;) {
      const std::size_t piece = (count - start) / (3 * crew.size()) + 1;
      if (!stock.next.compare_exchange_weak(start, start + piece)) {
        if (start == count) return done;
        continue;
      }
      for (const std::size_t end = start + piece; start < end; ++start, ++done) {
        if (member == 0 && own.expired()) signals.paused = true;
        if (signals.paused.load(std::memory_order_relaxed)) return done;
        visit(start, member, own);
      }
      if (start == count) return done;
    }
  };

  crew.share([&](std::size_t member) {
    try {
      if (member == 0) {
        work(0, meter);
        signals.caller_left = true;
      } else {
        // Only the caller can hear an interruption, so it is never kept waiting for longer than a guard's period.
        Meter own([&](std::size_t) {
          if (signals.caller_left) throw Recalled();
        });
        stock.helped += work(member, own);
      }
    } catch (const Recalled&) {
    } catch (...) {
      signals.paused = true;
      if (member == 0) {
        signals.caller_left = true;
        throw;
      }
      if (!signals.failed.exchange(true)) signals.failure = std::current_exception();
    }
  });
  if (signals.failure) std::rethrow_exception(signals.failure);
  return stock.helped;
}

}  // namespace rw
