// Todd-Coxeter enumeration by the strategy of Haselgrove, Leech and Trotter with lookahead, or by Felsch's.
#pragma once

#include "coset_graph.hpp"

namespace rw::cosets {

// Rotated by `period` the word is itself, and by `mirror` its inverse (-1 if no rotation is).
struct Relator {
  Path word;
  int period, mirror;
};

// The first side is not empty.
using Equation = std::pair<Path, Path>;

class Enumeration {
 public:
  Enumeration(Path inverse, const std::vector<Relator>& relators, std::vector<Equation> equations, Path subgroup,
              bool felsch);

  // Does about `work` steps, and says whether the table is finished. It stops early if it is `full`.
  bool run(std::uint64_t work, std::size_t room);

  bool full() const { return full_; }
  bool done() const { return done_; }
  const Graph& graph() const { return graph_; }

 private:
  // A word of units, and the inverse of each letter in the same order.
  struct Loop {
    const Column *forward, *backward;
    int length;
  };

  // A relator that holds at a coset holds at each of its symmetries too. Those get its mark, to spare the scan.
  struct Cycle {
    Loop loop;
    std::int32_t mark;
    std::vector<char> symmetric;  // by position, up to the last symmetry
  };

  // A node of the tree of the prefixes of the equations' sides, read backwards.
  struct Prefix {
    std::vector<std::pair<Column, int>> longer;
    std::vector<int> equations;
  };

  Loop keep(const Path& word, int copies);
  void add_cycle(const Relator& relator);
  void add_rotations(const Relator& relator);
  void add_prefixes(const Path& side, int equation);

  void hlt_step();
  void felsch_step();
  void lookahead_step();
  void start_lookahead(Coset from);
  void start_compaction();
  bool reserve(std::size_t count);

  template <bool fill> bool apply_relations(Coset c);
  template <bool fill> bool scan(Coset c, const Loop& loop);
  template <bool fill> void equate(Coset c, const Equation& equation);
  template <bool fill> Coset follow_all_but_last(Coset c, const Path& side);
  void mark_symmetries(Coset c, const Cycle& cycle);
  void deduce();
  void deduce_equations(Edge edge);

  Graph graph_;
  std::deque<Path> words_;  // what the loops point into
  Loop subgroup_;
  std::vector<Cycle> cycles_;
  std::vector<Equation> equations_;
  int marks_used_ = 0;

  std::uint64_t work_ = 0, until_ = 0;
  bool started_ = false, done_ = false, full_ = false;
  Coset row_;                   // the rows before it are full
  std::size_t relation_ = 0;    // the next to apply, at `ahead_` or else at `row_`
  Coset ahead_ = 0;             // where the lookahead stands, if there is one
  std::size_t next_lookahead_;  // a count of live cosets
  bool looked_for_room_ = false;

  std::vector<std::vector<Loop>> rotations_;  // by first column
  std::vector<Prefix> prefixes_;              // the node x is the prefix that is the column x alone
  std::vector<std::pair<Coset, int>> walk_;
  std::deque<Edge> preferred_;  // a definition here closes a relator at once
  bool deductions_lost_ = false;
};

}  // namespace rw::cosets
