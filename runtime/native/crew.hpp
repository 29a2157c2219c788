// Threads that help the calling thread with one job at a time.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

#include "meter.hpp"

namespace rw {

// The helpers start at the first job and end with the crew, so an idle process has none to lose in a fork.
class Crew {
 public:
  // Called with the number of a member; the calling thread is 0.
  using Job = std::function<void(std::size_t member)>;

  explicit Crew(std::size_t threads = 1);
  ~Crew();

  std::size_t size() const { return size_; }

  // Runs `job` on the calling thread, and on each helper that arrives before that call returns. So the job must
  // claim its work from a common stock. It may throw on the calling thread only.
  void share(const Job& job);

  // Calls `visit(first, end, meter)` on each piece of a range. Only the calling thread is given `meter`, and may
  // throw. Each member begins with its own part of the range, so that it meets the same data from job to job.
  template <class Visit>
  void split(std::size_t first, std::size_t end, std::size_t piece, Meter& meter, const Visit& visit) {
    const std::size_t pieces = (end - first + piece - 1) / piece;
    const auto visit_piece = [&](std::size_t number, Meter& own) {
      visit(first + number * piece, std::min(end, first + (number + 1) * piece), own);
    };
    if (size_ == 1 || end - first < 2 * piece) {
      for (std::size_t number = 0; number < pieces; ++number) visit_piece(number, meter);
      return;
    }
    deal(pieces);
    share([&](std::size_t member) {
      Meter unlimited([](std::size_t) {});
      try {
        for (std::size_t from = member, number; claim(member, from, number);)
          visit_piece(number, member == 0 ? meter : unlimited);
      } catch (...) {
        for (Part& part : parts_) part.next = part.end;
        throw;
      }
    });
  }

 private:
  struct alignas(64) Part {
    std::atomic<std::size_t> next;
    std::size_t end;
  };

  void deal(std::size_t pieces);
  bool claim(std::size_t member, std::size_t& from, std::size_t& piece);
  void hire();
  void serve(std::size_t member);

  std::size_t size_;
  std::vector<std::thread> helpers_;
  std::vector<Part> parts_;  // by member
  const Job* job_ = nullptr;
  std::atomic<std::uint32_t> turn_ = 0;    // odd while a job is open
  std::atomic<std::uint32_t> inside_ = 0;  // helpers that may be reading the job
  std::atomic<bool> dismissed_ = false;
};

}  // namespace rw
