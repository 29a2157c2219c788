// Coset enumeration for Python, as the `Table` of cosets/table.py. There columns count from 0, and cosets by 1.
#include <pybind11/stl.h>

#include <numeric>
#include <optional>

#include "bindings.hpp"
#include "coset_enumeration.hpp"
#include "coset_tree.hpp"

namespace py = pybind11;

namespace rw {
namespace {

using namespace cosets;

void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

Path to_path(const py::str& text, std::size_t columns) {
  Path path(PyUnicode_GET_LENGTH(text.ptr()));
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Py_UCS4 column = PyUnicode_READ_CHAR(text.ptr(), Py_ssize_t(i));
    require(column < columns, "a column is outside the table");
    path[i] = Column(column) + 1;
  }
  return path;
}

py::str to_str(const SpanningTree::Spelling& word) {
  PyObject* const text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, word.data(), Py_ssize_t(word.size()));
  if (!text) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

// Callers hold a lock around the calls that change it (cosets/enumerator.py), since the GIL is released.
class CosetTable {
 public:
  using Relators = std::vector<std::tuple<py::str, int, int>>;
  using Equations = std::vector<std::pair<py::str, py::str>>;

  CosetTable(const Path& inverse, const Relators& relators, const Equations& equations, const py::str& subgroup,
             bool felsch)
      : enumeration_(start(inverse, relators, equations, subgroup, felsch)) {}

  bool run(std::uint64_t work, std::size_t room) {
    const py::gil_scoped_release released;
    return enumeration_.run(work, room);
  }

  bool full() const { return enumeration_.full(); }
  std::size_t cosets() const { return enumeration_.graph().live(); }
  std::size_t bytes() const { return enumeration_.graph().bytes(); }
  std::size_t rows() const { return enumeration_.graph().rows() + 1; }

  std::size_t trace(std::size_t coset, const py::str& word) const {
    const Graph& graph = finished();
    return follow(graph, to_coset(coset), to_path(word, graph.columns())) / graph.width();
  }

  std::uint64_t order(const py::str& word, std::size_t start, std::size_t stop) const {
    const Graph& graph = finished();
    const Path path = to_path(word, graph.columns());
    for (const Column x : path) require(graph.inverse(x), "the word is no unit");
    std::uint64_t order = 1;
    for (std::size_t row = std::max<std::size_t>(start, 1); row < std::min(stop, rows()); ++row) {
      const Coset c = Coset(row) * graph.width();
      if (!graph.alive(c)) continue;
      std::uint64_t length = 1;
      for (Coset image = c; (image = follow(graph, image, path)) != c;) ++length;
      order = std::lcm(order, length);
    }
    return order;
  }

  bool span(Path columns, std::int64_t work) {
    if (!tree_) {
      for (Column& x : columns) require(++x >= 1 && x <= finished().columns(), "a column is outside the table");
      tree_.emplace(finished(), std::move(columns));
    }
    tree_->grow(work);
    return tree_->done();
  }

  py::str spell(std::size_t coset) const {
    SpanningTree::Spelling word;
    spanned().spell(to_coset(coset), word);
    return to_str(word);
  }

  std::size_t rule_count() const { return spanned().rule_count(); }

  py::list rules() const {
    py::list rules;
    spanned().for_each_rule(
        [&](const auto& left, const auto& right) { rules.append(py::make_tuple(to_str(left), to_str(right))); });
    return rules;
  }

 private:
  static Enumeration start(const Path& inverse, const Relators& relators, const Equations& equations,
                           const py::str& subgroup, bool felsch) {
    const std::size_t columns = inverse.size();
    Path shifted{0};
    for (const Column x : inverse) {
      require(x >= -1 && x < Column(columns), "a column is outside the table");
      shifted.push_back(x + 1);
    }
    std::vector<Relator> loops;
    for (const auto& [word, period, mirror] : relators) {
      loops.push_back({to_path(word, columns), period, mirror});
      require(period >= 1 && period <= int(loops.back().word.size()), "a period does not fit its relator");
    }
    std::vector<Equation> sides;
    for (const auto& [u, v] : equations) {
      sides.emplace_back(to_path(u, columns), to_path(v, columns));
      require(!sides.back().first.empty(), "the first side of an equation is empty");
    }
    return {std::move(shifted), loops, std::move(sides), to_path(subgroup, columns), felsch};
  }

  static Coset follow(const Graph& graph, Coset c, const Path& path) {
    for (const Column x : path) c = graph.at(c, x);
    return c;
  }

  const Graph& finished() const {
    require(enumeration_.done(), "the table is not finished");
    return enumeration_.graph();
  }

  const SpanningTree& spanned() const {
    require(tree_ && tree_->done(), "the table is not spanned");
    return *tree_;
  }

  Coset to_coset(std::size_t row) const {
    const Graph& graph = finished();
    require(row >= 1 && row < rows() && graph.alive(Coset(row) * graph.width()), "no such coset");
    return Coset(row) * graph.width();
  }

  Enumeration enumeration_;
  std::optional<SpanningTree> tree_;
};

}  // namespace

void bind_cosets(py::module_& module) {
  py::class_<CosetTable>(module, "CosetTable")
      .def(py::init<const Path&, const CosetTable::Relators&, const CosetTable::Equations&, const py::str&, bool>())
      .def("run", &CosetTable::run)
      .def("full", &CosetTable::full)
      .def("cosets", &CosetTable::cosets)
      .def("bytes", &CosetTable::bytes)
      .def("rows", &CosetTable::rows)
      .def("trace", &CosetTable::trace)
      .def("order", &CosetTable::order)
      .def("span", &CosetTable::span)
      .def("spell", &CosetTable::spell)
      .def("rule_count", &CosetTable::rule_count)
      .def("rules", &CosetTable::rules);
}

}  // namespace rw
