// Word completion for Python. A word crosses as a `str` whose code points are its letters.
#include <pybind11/stl.h>

#include "bindings.hpp"
#include "completion.hpp"

namespace py = pybind11;

namespace rw {
namespace {

Word to_word(const py::str& text, std::size_t letters) {
  const auto length = static_cast<std::size_t>(PyUnicode_GET_LENGTH(text.ptr()));
  const auto copy = [&](const auto* points) {
    Py_UCS4 largest = 0;
    for (std::size_t i = 0; i < length; ++i) largest = std::max<Py_UCS4>(largest, points[i]);
    if (length > 0 && largest >= letters) throw py::value_error("a letter is outside the alphabet");
    return Word(points, points + length);
  };
  switch (PyUnicode_KIND(text.ptr())) {
    case PyUnicode_1BYTE_KIND: return copy(PyUnicode_1BYTE_DATA(text.ptr()));
    case PyUnicode_2BYTE_KIND: return copy(PyUnicode_2BYTE_DATA(text.ptr()));
    default: return copy(PyUnicode_4BYTE_DATA(text.ptr()));
  }
}

py::str to_str(WordView word) {
  PyObject* const text = PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, word.data(), Py_ssize_t(word.size()));
  if (!text) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

// Callers hold a lock around each call (words/native_completion.py), since the GIL is released.
class WordCompletion {
 public:
  using Relations = std::vector<std::pair<py::str, py::str>>;

  WordCompletion(std::size_t letters, const Relations& relations, const std::string& ordering,
                 std::vector<std::uint32_t> values, const std::vector<Letter>& invertible)
      : letters_(letters),
        completion_(letters, to_equations(relations, letters), {ordering, std::move(values), letters}, invertible) {}

  void run(double seconds, std::size_t max_rules, const py::function& guard, std::size_t threads) {
    Meter meter(calling(guard), seconds);
    const py::gil_scoped_release released;
    completion_.run(max_rules, meter, threads);
  }

  std::tuple<bool, std::size_t, std::size_t> status() const {
    return {completion_.done(), completion_.rule_count(), completion_.pending()};
  }

  py::list rules() const {
    const RuleTable& table = completion_.index().rules;
    py::list rules;
    for (const RuleId id : completion_.sorted_rules())
      rules.append(py::make_tuple(to_str(table.left(id)), to_str(table.right(id))));
    return rules;
  }

  py::str reduce(const py::str& text, const py::function& guard) const {
    Meter meter(calling(guard));
    Reducer reducer;
    reducer.load(to_word(text, letters_), meter);
    {
      const py::gil_scoped_release released;
      reducer.reduce(completion_.index(), Reducer::tireless, meter);
    }
    return to_str(reducer.result());
  }

 private:
  static std::vector<Equation> to_equations(const Relations& relations, std::size_t letters) {
    if (letters > max_alphabet) throw py::value_error("the alphabet is too large");
    std::vector<Equation> equations;
    for (const auto& [u, v] : relations) equations.emplace_back(to_word(u, letters), to_word(v, letters));
    return equations;
  }

  std::size_t letters_;
  Completion completion_;
};

}  // namespace

void bind_completion(py::module_& module) {
  module.attr("MAX_ALPHABET") = max_alphabet;
  py::register_exception<WordTooLong>(module, "WordTooLong");
  py::class_<WordCompletion>(module, "WordCompletion")
      .def(py::init<std::size_t, const WordCompletion::Relations&, const std::string&, std::vector<std::uint32_t>,
                    const std::vector<Letter>&>())
      .def("run", &WordCompletion::run, py::arg(), py::arg(), py::arg(), py::arg("threads") = 1)
      .def("status", &WordCompletion::status)
      .def("rules", &WordCompletion::rules)
      .def("reduce", &WordCompletion::reduce);
}

}  // namespace rw
