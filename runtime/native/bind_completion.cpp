// Word completion for Python.
#include <pybind11/stl.h>

#include "bind_words.hpp"
#include "bindings.hpp"
#include "completion.hpp"

namespace py = pybind11;

namespace rw {
namespace {

// Callers hold a lock around each call (words/native_completion.py), since the GIL is released.
class WordCompletion {
 public:
  using Relations = std::vector<std::pair<py::str, py::str>>;

  WordCompletion(std::size_t letters, const Relations& relations, const std::string& ordering,
                 std::vector<std::uint32_t> values, const std::vector<Letter>& invertible, std::size_t cached_nodes)
      : letters_(letters),
        completion_(letters, to_equations(relations, letters), {ordering, std::move(values), letters}, invertible,
                    cached_nodes) {}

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
  static EquationList to_equations(const Relations& relations, std::size_t letters) {
    if (letters > max_alphabet) throw py::value_error("the alphabet is too large");
    EquationList equations;
    for (const auto& [u, v] : relations) equations.push({to_word(u, letters), to_word(v, letters)});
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
                    const std::vector<Letter>&, std::size_t>(),
           py::arg(), py::arg(), py::arg(), py::arg(), py::arg(),
           py::arg("cached_nodes") = Completion::usual_cached_nodes)
      .def("run", &WordCompletion::run, py::arg(), py::arg(), py::arg(), py::arg("threads") = 1)
      .def("status", &WordCompletion::status)
      .def("rules", &WordCompletion::rules)
      .def("reduce", &WordCompletion::reduce);
}

}  // namespace rw
