// Forward closures, smallest first. runtime/termination/closures.py states the algorithm.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meter.hpp"

namespace rw {

class ForwardClosures {
 public:
  using Rule = std::pair<std::string, std::string>;  // a letter is a byte
  using Step = std::pair<std::uint32_t, std::uint32_t>;

  // `room` is the bytes that the search may hold, below 4 GB.
  ForwardClosures(std::vector<Rule> rules, std::size_t start_weight, std::size_t room);

  // Returns once `until` closures are known, or the search is over, or the meter has expired.
  void run(std::size_t until, Meter& meter);

  std::size_t count() const { return closures_.size(); }
  bool over() const { return over_; }
  // The steps of the closure that loops; none before one is found.
  std::vector<Step> steps() const;

 private:
  static constexpr std::uint32_t no_parent = UINT32_MAX;

  struct Closure {
    const char* letters;  // the start, then the end
    std::uint32_t start_length, end_length, parent;
    Step step;
  };

  void expand(std::uint32_t index, Meter& meter);
  // Takes the closure whose letters are in `scratch_`.
  void add(std::size_t start_length, std::uint32_t parent, Step step, Meter& meter);
  std::uint64_t& slot(std::uint64_t fingerprint);
  bool claim(std::size_t bytes, Meter& meter);
  bool make_room(Meter& meter);

  std::vector<Rule> rules_;
  std::array<std::vector<std::uint32_t>, 256> starting_;
  std::size_t start_weight_, room_;

  std::deque<Closure> closures_;
  std::deque<std::string> pages_;
  // Two closures with one fingerprint would hide one of them, which can cost a loop but never invent one.
  std::vector<std::uint64_t> fingerprints_;
  std::map<std::size_t, std::deque<std::uint32_t>> waiting_;
  std::string scratch_;
  std::uint32_t seeded_ = 0;
  std::optional<std::uint32_t> current_;
  bool over_ = false, found_ = false;
};

}  // namespace rw
