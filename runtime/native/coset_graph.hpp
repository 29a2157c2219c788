// The rows of a coset table, with the merging of coincident cosets.
// See Holt, Eick and O'Brien, Handbook of Computational Group Theory, chapter 5.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

namespace rw::cosets {

// The offset of a row among the cells, so that a step costs no multiplication. 0 is "not yet defined".
using Coset = std::int32_t;
// The offset of a cell in its row, from 1. 0 is "no inverse".
using Column = std::int32_t;
using Path = std::vector<Column>;

struct Edge {
  Coset source;
  Column column;
};

// A row is a state, an entry for each column, and two links for each column without an inverse: the first
// source of an edge into this coset, and the next source with the same target. Dead sources stay in these lists.
// The state of a live coset is a set of marks, and that of a dead one is minus the coset that it merged into.
class Graph {
 public:
  static constexpr int mark_count = 31;

  // `inverse[x]` is for the column x, so `inverse[0]` is unused.
  explicit Graph(Path inverse);

  Column columns() const { return Column(inverse_.size()) - 1; }
  Column inverse(Column x) const { return inverse_[x]; }
  Coset width() const { return width_; }
  Coset base() const { return width_; }
  Coset end() const { return end_; }
  std::size_t rows() const { return end_ / width_ - 1; }
  std::size_t live() const { return live_; }
  std::size_t bytes() const { return std::size_t(std::max(end_, touched_)) / width_ * row_bytes(); }

  const Coset* cells() const { return cells_.get(); }
  Coset at(Coset c, Column x) const { return cells_[c + x]; }
  bool alive(Coset c) const { return cells_[c] >= 0; }
  bool marked(Coset c, std::int32_t mark) const { return cells_[c] & mark; }
  void mark(Coset c, std::int32_t mark) { cells_[c] |= mark; }

  template <class Visit>
  void for_each_source(Coset c, Column x, Visit visit) const {
    if (inverse_[x]) {
      if (const Coset source = at(c, inverse_[x])) visit(source);
    } else {
      for (Coset source = at(c, links_[x]); source; source = at(source, links_[x] + 1)) visit(source);
    }
  }

  void set_room(std::size_t bytes);

  // Whether `count` more cosets fit in the room. If so, `define` may be called that often.
  bool reserve(std::size_t count) {
    const std::size_t needed = end_ + count * width_;
    if (needed > room_) return false;
    if (needed > capacity_) [[unlikely]] grow(needed);
    return true;
  }

  // The entry must be undefined.
  Coset define(Coset source, Column x) {
    const Coset target = new_coset();
    set(source, x, target);
    return target;
  }

  // Records that x leads from source to target: a new edge, or a coincidence.
  void join(Coset source, Column x, Coset target) {
    if (const Coset known = at(source, x)) merge(known, target);
    else if (inverse_[x] && at(target, inverse_[x])) merge(at(target, inverse_[x]), source);
    else set(source, x, target);
  }

  // Both ends must be free.
  void set(Coset source, Column x, Coset target) {
    cells_[source + x] = target;
    if (inverse_[x]) cells_[target + inverse_[x]] = source;
    else cells_[source + links_[x] + 1] = std::exchange(cells_[target + links_[x]], source);
    if (deducing) deductions.push_back({source, x});
  }

  // The greater coset dies at once, and keeps its edges until it is buried.
  void merge(Coset a, Coset b) {
    if (a == b || (a = find(a)) == (b = find(b))) return;
    if (a > b) std::swap(a, b);
    cells_[a] |= cells_[b];
    cells_[b] = -a;
    --live_;
    dying_.push_back(b);
  }

  bool settled() const { return dying_.empty(); }

  // Hands the edges of one dead coset to the coset that stands for it. Returns the work done.
  std::size_t bury();

  // Removes the dead rows of a settled graph, keeping the order of the others. Until `compacting` is false
  // again, only `compact` may be called. It moves `cursor` along with its row, and returns the work done.
  void start_compaction();
  bool compacting() const { return stage_ != Stage::idle; }
  std::size_t compact(Coset& cursor);

  bool deducing = false;
  std::vector<Edge> deductions;

 private:
  enum class Stage { idle, numbering, moving, linking };

  struct Free {
    void operator()(Coset* cells) const { std::free(cells); }
  };

  // Beside its cells, a row may have a place in the queue of the dying, a new number, and deductions.
  std::size_t row_bytes() const { return (width_ + 2) * sizeof(Coset); }

  Coset new_coset() {
    const Coset c = end_;
    // In blocks of a fixed size, which compile to single stores. The allocation has room for the excess.
    for (Coset* block = &cells_[c]; block < &cells_[c] + width_; block += block_cells)
      for (int i = 0; i < block_cells; ++i) block[i] = 0;
    end_ += width_;
    ++live_;
    return c;
  }

  Coset find(Coset c) {
    while (cells_[c] < 0) {
      const Coset parent = -cells_[c];
      if (cells_[parent] >= 0) return parent;
      cells_[c] = cells_[parent];
      c = -cells_[c];
    }
    return c;
  }

  void grow(std::size_t needed);
  void move_row(Coset from);

  static constexpr int block_cells = 8;

  Path inverse_, links_;
  Coset width_, end_, touched_ = 0;
  std::size_t live_ = 0, capacity_ = 0, room_ = 0;
  std::unique_ptr<Coset[], Free> cells_;
  std::deque<Coset> dying_;

  Stage stage_ = Stage::idle;
  Coset next_ = 0, compacted_end_ = 0;
  std::vector<Coset> renumbered_;
};

}  // namespace rw::cosets
