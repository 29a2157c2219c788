#include "coset_enumeration.hpp"

namespace rw::cosets {
namespace {

constexpr std::size_t first_lookahead = 1 << 18;
constexpr std::size_t lookahead_growth = 3;
constexpr std::size_t least_compaction = 1 << 14;
constexpr std::size_t least_deductions = 1 << 12;
constexpr std::size_t max_preferred = 256;
// Felsch looks backwards from at most this far into an equation. The closing pass finds what that misses.
constexpr std::size_t max_prefix = 256;

}  // namespace

Enumeration::Enumeration(Path inverse, const std::vector<Relator>& relators, std::vector<Equation> equations,
                         Path subgroup, bool felsch)
    : graph_(std::move(inverse)), equations_(std::move(equations)), row_(graph_.base()),
      next_lookahead_(first_lookahead) {
  subgroup_ = keep(subgroup, 1);
  for (const Relator& relator : relators) add_cycle(relator);
  if (!felsch) return;
  graph_.deducing = true;
  rotations_.resize(graph_.columns() + 1);
  prefixes_.resize(graph_.columns() + 1);
  for (const Relator& relator : relators) add_rotations(relator);
  for (int i = 0; i < int(equations_.size()); ++i) {
    add_prefixes(equations_[i].first, i);
    add_prefixes(equations_[i].second, i);
  }
}

Enumeration::Loop Enumeration::keep(const Path& word, int copies) {
  Path& forward = words_.emplace_back();
  Path& backward = words_.emplace_back();
  while (copies--) forward.insert(forward.end(), word.begin(), word.end());
  for (const Column x : forward) backward.push_back(graph_.inverse(x));
  return {forward.data(), backward.data(), int(word.size())};
}

void Enumeration::add_cycle(const Relator& relator) {
  Cycle cycle{keep(relator.word, 1), 0, {}};
  for (int i = 0; i < cycle.loop.length; ++i)
    cycle.symmetric.push_back(i % relator.period == 0 || i % relator.period == relator.mirror);
  while (!cycle.symmetric.back()) cycle.symmetric.pop_back();
  // The longest relators come last and gain the most, so they take the marks of earlier ones.
  if (cycle.symmetric.size() > 1) {
    cycle.mark = 1 << marks_used_++ % Graph::mark_count;
    if (marks_used_ > Graph::mark_count)
      std::find_if(cycles_.rbegin(), cycles_.rend(), [&](Cycle& other) { return other.mark == cycle.mark; })->mark = 0;
  }
  cycles_.push_back(std::move(cycle));
}

void Enumeration::add_rotations(const Relator& relator) {
  const auto add = [&](const Path& word) {
    const Loop twice = keep(word, 2);
    for (int i = 0; i < relator.period; ++i)
      rotations_[word[i]].push_back({twice.forward + i, twice.backward + i, twice.length});
  };
  add(relator.word);
  if (relator.mirror >= 0) return;
  Path inverse(relator.word.rbegin(), relator.word.rend());
  for (Column& x : inverse) x = graph_.inverse(x);
  add(inverse);
}

void Enumeration::add_prefixes(const Path& side, int equation) {
  for (std::size_t last = 0; last < std::min(side.size(), max_prefix); ++last) {
    int node = side[last];
    for (std::size_t i = last; i-- > 0;) {
      auto& longer = prefixes_[node].longer;
      const auto found = std::find_if(longer.begin(), longer.end(), [&](auto step) { return step.first == side[i]; });
      if (found != longer.end()) {
        node = found->second;
      } else {
        node = int(prefixes_.size());
        longer.emplace_back(side[i], node);
        prefixes_.emplace_back();
      }
    }
    auto& here = prefixes_[node].equations;
    if (here.empty() || here.back() != equation) here.push_back(equation);
  }
}

bool Enumeration::run(std::uint64_t work, std::size_t room) {
  graph_.set_room(room);
  full_ = false;
  if (!started_) {
    if (!reserve(subgroup_.length)) return false;
    scan<true>(graph_.base(), subgroup_);
    started_ = true;
  }
  for (until_ = work_ + work; work_ < until_ && !done_ && !full_; ++work_) {
    if (graph_.compacting()) {
      work_ += graph_.compact(row_);
    } else if (!graph_.settled()) {
      work_ += graph_.bury();
      // In a collapse, one lookahead afterwards is cheaper than following every edge that moved.
      if (graph_.deductions.size() > least_deductions && graph_.deductions.size() > graph_.rows() / 4) {
        graph_.deductions.clear();
        deductions_lost_ = true;
      }
    } else if (!graph_.deductions.empty()) {
      deduce();
    } else if (ahead_) {
      lookahead_step();
    } else if (std::exchange(deductions_lost_, false)) {
      start_lookahead(graph_.base());
    } else if (row_ == graph_.end()) {
      // After Felsch the table is full, and a pass of HLT checks every relation at every coset.
      done_ = !std::exchange(graph_.deducing, false);
      row_ = graph_.base();
    } else if (graph_.live() * graph_.width() < std::size_t(graph_.end()) / 4 && graph_.rows() > least_compaction) {
      start_compaction();
    } else if (graph_.deducing) {
      felsch_step();
    } else {
      hlt_step();
    }
  }
  return done_;
}

void Enumeration::hlt_step() {
  if (graph_.alive(row_)) {
    if (!apply_relations<true>(row_) || !reserve(graph_.columns())) return;
    for (Column x = 1; x <= graph_.columns(); ++x)
      if (!graph_.at(row_, x)) graph_.define(row_, x);
    work_ += graph_.width();
  }
  row_ += graph_.width();
  relation_ = 0;
  if (graph_.live() > next_lookahead_) start_lookahead(row_);
}

void Enumeration::felsch_step() {
  Column x = graph_.alive(row_) ? 1 : graph_.columns() + 1;
  while (x <= graph_.columns() && graph_.at(row_, x)) ++x;
  work_ += x;
  if (x > graph_.columns()) {
    row_ += graph_.width();
    return;
  }
  if (!reserve(1)) return;
  // Preferred definitions must leave a fixed share of the rows full, or the enumeration might not end (Havas).
  const std::int64_t fill_factor = 5 * (graph_.columns() + 2) / 4;
  while (!preferred_.empty() && row_ * fill_factor >= graph_.end()) {
    const Edge edge = preferred_.front();
    preferred_.pop_front();
    if (graph_.alive(edge.source) && !graph_.at(edge.source, edge.column)) {
      graph_.define(edge.source, edge.column);
      return;
    }
  }
  graph_.define(row_, x);
}

void Enumeration::start_lookahead(Coset from) {
  ahead_ = from;
  relation_ = 0;
}

void Enumeration::lookahead_step() {
  if (ahead_ == graph_.end()) {
    ahead_ = 0;
    next_lookahead_ = std::max(next_lookahead_, lookahead_growth * graph_.live());
  } else if (!graph_.alive(ahead_) || apply_relations<false>(ahead_)) {
    start_lookahead(ahead_ + graph_.width());
  }
}

void Enumeration::start_compaction() {
  graph_.start_compaction();
  preferred_.clear();
  relation_ = 0;
  looked_for_room_ = false;
}

// If the cosets do not fit, it starts what may free some rows, or else declares the table full.
bool Enumeration::reserve(std::size_t count) {
  if (graph_.reserve(count)) [[likely]] return true;
  if (graph_.live() < graph_.rows() - graph_.rows() / 8) start_compaction();
  else if (started_ && !graph_.deducing && !std::exchange(looked_for_room_, true)) start_lookahead(row_);
  else full_ = true;
  return false;
}

// Whether it came to the end. It pauses for a coincidence, for room, and when the work is spent.
template <bool fill>
bool Enumeration::apply_relations(Coset c) {
  while (relation_ < cycles_.size()) {
    const Cycle& cycle = cycles_[relation_];
    if (graph_.marked(c, cycle.mark)) {
      ++relation_;
      continue;
    }
    if (fill && !reserve(cycle.loop.length)) return false;
    const bool closed = scan<fill>(c, cycle.loop);
    ++relation_;
    if (!graph_.settled()) return false;
    if (closed && cycle.mark) mark_symmetries(c, cycle);
    if (work_ >= until_) return false;
  }
  while (relation_ < cycles_.size() + equations_.size()) {
    const Equation& equation = equations_[relation_ - cycles_.size()];
    if (fill && !reserve(equation.first.size() + equation.second.size())) return false;
    equate<fill>(c, equation);
    ++relation_;
    if (!graph_.settled() || work_ >= until_) return false;
  }
  return true;
}

void Enumeration::mark_symmetries(Coset c, const Cycle& cycle) {
  const Column* letter = cycle.loop.forward;
  for (const char symmetric : cycle.symmetric) {
    graph_.mark(c, symmetric ? cycle.mark : 0);
    c = graph_.at(c, *letter++);
  }
  work_ += cycle.symmetric.size();
}

// Whether the loop now closes at c, once the coincidences are settled.
template <bool fill>
inline bool Enumeration::scan(Coset c, const Loop& loop) {
  const Coset* const cells = graph_.cells();
  Coset front = c, back = c;
  int i = 0, j = loop.length;
  for (Coset next; i < j && (next = cells[front + loop.forward[i]]); ++i) front = next;
  for (Coset next; i < j && (next = cells[back + loop.backward[j - 1]]); --j) back = next;
  work_ += 4 + loop.length - (j - i);
  if (i == j) {
    graph_.merge(front, back);
  } else if (i + 1 == j) {
    graph_.set(front, loop.forward[i], back);
  } else if (fill) {
    work_ += 3 * (j - i);
    for (; i + 1 < j; ++i) front = graph_.define(front, loop.forward[i]);
    graph_.join(front, loop.forward[i], back);
  } else {
    if (i + 2 == j && graph_.deducing) {
      if (preferred_.size() == max_preferred) preferred_.pop_front();
      preferred_.push_back({front, loop.forward[i]});
    }
    return false;
  }
  return true;
}

template <bool fill>
inline Coset Enumeration::follow_all_but_last(Coset c, const Path& side) {
  for (std::size_t i = 0; i + 1 < side.size(); ++i) {
    const Coset next = graph_.at(c, side[i]);
    if (!fill && !next) return 0;
    c = next ? next : graph_.define(c, side[i]);
  }
  return c;
}

template <bool fill>
inline void Enumeration::equate(Coset c, const Equation& equation) {
  const auto& [u, v] = equation;
  work_ += 4 + u.size() + v.size();
  const Coset left = follow_all_but_last<fill>(c, u);
  const Coset right = left ? follow_all_but_last<fill>(c, v) : 0;
  if (!right) return;
  if (const Coset target = v.empty() ? c : graph_.at(right, v.back())) graph_.join(left, u.back(), target);
  else if (const Coset known = graph_.at(left, u.back())) graph_.join(right, v.back(), known);
  else if (fill) graph_.join(left, u.back(), graph_.define(right, v.back()));
}

// Applies each relation wherever it runs through the newest edge.
void Enumeration::deduce() {
  const auto [c, x] = graph_.deductions.back();
  graph_.deductions.pop_back();
  if (!graph_.alive(c)) return;
  for (const Loop& loop : rotations_[x]) scan<false>(c, loop);
  if (equations_.empty()) return;
  deduce_equations({c, x});
  if (graph_.inverse(x)) deduce_equations({graph_.at(c, x), graph_.inverse(x)});
}

void Enumeration::deduce_equations(Edge edge) {
  walk_.emplace_back(edge.source, edge.column);
  while (!walk_.empty()) {
    const auto [c, node] = walk_.back();
    walk_.pop_back();
    work_ += 4 + 2 * prefixes_[node].longer.size();
    if (!graph_.alive(c)) continue;
    for (const int equation : prefixes_[node].equations) equate<false>(c, equations_[equation]);
    for (const auto& step : prefixes_[node].longer)
      graph_.for_each_source(c, step.first, [&](Coset source) { walk_.emplace_back(source, step.second); });
  }
}

}  // namespace rw::cosets
