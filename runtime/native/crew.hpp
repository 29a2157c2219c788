// Threads that help the calling thread with one job at a time.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <thread>
#include <vector>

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

  // Calls `visit`, which must not throw, on pieces that make up a range.
  template <class Visit>
  void split(std::size_t first, std::size_t end, std::size_t piece, const Visit& visit) {
    if (size_ == 1 || end - first < 4 * piece) return visit(first, end);
    std::atomic<std::size_t> next = first;
    share([&](std::size_t) {
      for (std::size_t start; (start = next.fetch_add(piece)) < end;) visit(start, std::min(start + piece, end));
    });
  }

 private:
  void hire();
  void serve(std::size_t member);

  std::size_t size_;
  std::vector<std::thread> helpers_;
  const Job* job_ = nullptr;
  std::atomic<std::uint32_t> turn_ = 0;    // odd while a job is open
  std::atomic<std::uint32_t> inside_ = 0;  // helpers that may be reading the job
  std::atomic<bool> dismissed_ = false;
};

}  // namespace rw
