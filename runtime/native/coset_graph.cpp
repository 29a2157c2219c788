#include "coset_graph.hpp"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rw::cosets {
namespace {

constexpr std::size_t max_cells = 1 << 28;
constexpr std::size_t small_cells = 1 << 17;
constexpr std::size_t compaction_batch = 1 << 12;

// A table is read at random, so large pages spare many misses. The first rows do without, to start cheaply.
void prefer_large_pages([[maybe_unused]] Coset* cells, [[maybe_unused]] std::size_t count) {
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t page = 2 << 20;
  const auto first = (reinterpret_cast<std::uintptr_t>(cells) + 2 * page - 1) / page * page;
  const auto last = reinterpret_cast<std::uintptr_t>(cells + count) / page * page;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
}

}  // namespace

Graph::Graph(Path inverse) : inverse_(std::move(inverse)), links_(inverse_.size()), width_(Coset(inverse_.size())) {
  for (Column x = 1; x <= columns(); ++x)
    if (!inverse_[x]) links_[x] = std::exchange(width_, width_ + 2);
  end_ = 0;
  grow(2 * std::size_t(width_));
  new_coset();  // the row of "not yet defined"
  new_coset();
  live_ = 1;
}

void Graph::set_room(std::size_t bytes) { room_ = std::min(max_cells, bytes / row_bytes() * width_); }

// A table that is no longer small takes all the addresses it may need, and never moves again. Only the pages
// that it touches cost memory. Where addresses are scarce, it doubles.
void Graph::grow(std::size_t needed) {
  const std::size_t doubled = std::min(max_cells, 2 * needed);
  for (const std::size_t capacity : {needed > small_cells ? max_cells : doubled, doubled}) {
    if (void* const moved = std::realloc(cells_.get(), (capacity + block_cells) * sizeof(Coset))) {
      static_cast<void>(cells_.release());
      cells_.reset(static_cast<Coset*>(moved));
      capacity_ = capacity;
      if (capacity == max_cells) prefer_large_pages(cells_.get(), capacity);
      return;
    }
  }
  throw std::bad_alloc();
}

std::size_t Graph::bury() {
  const Coset dead = dying_.front();
  dying_.pop_front();
  std::size_t work = 4 * width_;
  for (Column x = 1; x <= columns(); ++x) {
    if (const Coset target = at(dead, x)) {
      if (inverse_[x]) cells_[target + inverse_[x]] = 0;
      join(find(dead), x, find(target));
    }
    if (inverse_[x]) continue;
    const Coset heir = find(dead);
    for (Coset source = at(dead, links_[x]), next; source; source = next, work += 2) {
      next = at(source, links_[x] + 1);
      if (alive(source)) set(source, x, heir);
    }
  }
  return work;
}

void Graph::start_compaction() {
  renumbered_.reserve(rows() + 1);
  renumbered_.push_back(0);
  touched_ = std::max(touched_, end_);
  next_ = compacted_end_ = base();
  stage_ = Stage::numbering;
}

std::size_t Graph::compact(Coset& cursor) {
  std::size_t work = 1;
  for (; next_ < end_ && work < compaction_batch; next_ += width_, work += width_) {
    if (stage_ == Stage::numbering) {
      // A dead row gets the number of the next live one.
      renumbered_.push_back(compacted_end_);
      if (alive(next_)) compacted_end_ += width_;
    } else if (stage_ == Stage::moving) {
      if (alive(next_)) move_row(next_);
    } else {
      for (Column x = 1; x <= columns(); ++x)
        if (!inverse_[x] && at(next_, x))
          cells_[next_ + links_[x] + 1] = std::exchange(cells_[at(next_, x) + links_[x]], next_);
    }
  }
  if (next_ < end_) return work;
  next_ = base();
  if (stage_ == Stage::moving) {
    cursor = cursor < end_ ? renumbered_[cursor / width_] : compacted_end_;
    end_ = compacted_end_;
    renumbered_ = std::vector<Coset>();
    stage_ = width_ > columns() + 1 ? Stage::linking : Stage::idle;
  } else {
    stage_ = stage_ == Stage::numbering ? Stage::moving : Stage::idle;
  }
  return work;
}

void Graph::move_row(Coset from) {
  const Coset to = renumbered_[from / width_];
  cells_[to] = cells_[from];
  for (Column x = 1; x <= columns(); ++x) cells_[to + x] = renumbered_[at(from, x) / width_];
  std::fill(&cells_[to] + columns() + 1, &cells_[to] + width_, 0);
}

}  // namespace rw::cosets
