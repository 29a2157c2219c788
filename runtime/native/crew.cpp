#include "crew.hpp"

#include <chrono>
#include <system_error>

namespace rw {
namespace {

// Jobs follow each other faster than a thread wakes, so it stays awake for a while.
void await_change(const std::atomic<std::uint32_t>& value, std::uint32_t old) {
  using Clock = std::chrono::steady_clock;
  const auto bedtime = Clock::now() + std::chrono::microseconds(200);
  while (value == old)
    if (Clock::now() > bedtime) value.wait(old);
}

std::size_t most_threads() {
  static const std::size_t most = std::max(2u, std::thread::hardware_concurrency());
  return most;
}

}  // namespace

Crew::Crew(std::size_t threads) : size_(threads <= 1 ? 1 : std::min(threads, most_threads())) {}

Crew::~Crew() {
  if (helpers_.empty()) return;
  dismissed_ = true;
  turn_ += 2;
  turn_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Crew::share(const Job& job) {
  hire();
  job_ = &job;
  ++turn_;
  turn_.notify_all();
  const auto close = [&] {
    ++turn_;
    while (const std::uint32_t inside = inside_) await_change(inside_, inside);
  };
  try {
    job(0);
  } catch (...) {
    close();
    throw;
  }
  close();
}

void Crew::deal(std::size_t pieces) {
  if (parts_.empty()) parts_ = std::vector<Part>(size_);
  for (std::size_t member = 0; member < parts_.size(); ++member) {
    parts_[member].next = pieces * member / parts_.size();
    parts_[member].end = pieces * (member + 1) / parts_.size();
  }
}

// Takes a piece from the part `from`, which moves on as parts run out.
bool Crew::claim(std::size_t member, std::size_t& from, std::size_t& piece) {
  for (; from < member + parts_.size(); ++from) {
    Part& part = parts_[from % parts_.size()];
    if ((piece = part.next++) < part.end) return true;
  }
  return false;
}

void Crew::hire() {
  try {
    while (helpers_.size() + 1 < size_) helpers_.emplace_back(&Crew::serve, this, helpers_.size() + 1);
  } catch (const std::system_error&) {
    size_ = helpers_.size() + 1;  // the system has no more to give
  }
}

void Crew::serve(std::size_t member) {
  for (std::uint32_t turn = 0;;) {
    await_change(turn_, turn);
    turn = turn_;
    if (dismissed_) return;
    if (turn % 2 == 0) continue;
    ++inside_;
    if (turn_ == turn) (*job_)(member);
    --inside_;
    inside_.notify_one();
  }
}

}  // namespace rw
