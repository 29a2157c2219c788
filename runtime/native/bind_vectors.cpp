// Vector completion for Python, at three widths. A vector crosses as a tuple.
#include <pybind11/stl.h>

#include "bindings.hpp"
#include "vector_completion.hpp"

namespace py = pybind11;

namespace rw {
namespace {

std::vector<std::string> instruction_names() {
  static constexpr const char* names[] = {"portable", "sse2", "avx2"};
  std::vector<std::string> available;
  for (const Instructions instructions : available_instructions()) available.emplace_back(names[int(instructions)]);
  return available;
}

Instructions choose_instructions(const std::optional<std::string>& name) {
  if (!name) return available_instructions().back();
  const std::vector<std::string> names = instruction_names();
  const auto found = std::ranges::find(names, *name);
  if (found == names.end()) throw py::value_error("this processor lacks those instructions");
  return available_instructions()[found - names.begin()];
}

template <class T>
py::tuple to_tuple(const T* w, std::size_t letters) {
  py::tuple tuple(letters);
  for (std::size_t i = 0; i < letters; ++i) {
    PyObject* const exponent = PyLong_FromLong(long(w[i]));
    if (!exponent) throw py::error_already_set();
    PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(i), exponent);
  }
  PyObject_GC_UnTrack(tuple.ptr());  // it can be in no cycle, and the collector would read it all to learn that
  return tuple;
}

// Callers hold a lock around each call (commutative/native_completion.py), since the GIL is released.
template <class T>
py::class_<VectorCompletion<T>> bind_width(py::module_& module, const char* name) {
  using Kernel = VectorCompletion<T>;
  return py::class_<Kernel>(module, name)
      .def_property_readonly_static("LIMIT", [](const py::object&) { return std::int64_t{exponent_limit<T>}; })
      .def("add", &Kernel::add)
      .def("allow_cancelling", &Kernel::allow_cancelling)
      .def(
          "run",
          [](Kernel& kernel, double seconds, std::size_t max_rules, const py::function& guard, std::size_t threads) {
            Meter meter(calling(guard), seconds);
            const py::gil_scoped_release released;
            kernel.run(max_rules, meter, threads);
          },
          py::arg(), py::arg(), py::arg(), py::arg("threads") = 1)
      .def("status", [](const Kernel& k) { return std::tuple(k.done(), k.rule_count(), k.pending()); })
      .def("helped", &Kernel::helped)
      .def("rules",
           [](const Kernel& kernel) {
             py::list rules;
             for (const auto& [left, right] : kernel.rules())
               rules.append(py::make_tuple(to_tuple(left, kernel.letters()), to_tuple(right, kernel.letters())));
             return rules;
           })
      .def("reduce", [](const Kernel& kernel, const typename Kernel::Exponents& w, const py::function& guard) {
        Meter meter(calling(guard));
        return to_tuple(kernel.normal(w, meter).data(), kernel.letters());
      });
}

template <class Wide, class Narrow>
std::unique_ptr<VectorCompletion<Wide>> widened(const VectorCompletion<Narrow>& kernel) {
  return std::make_unique<VectorCompletion<Wide>>(kernel);
}

}  // namespace

void bind_vectors(py::module_& module) {
  py::register_exception<Overflow>(module, "Overflow");
  module.def("vector_instructions", &instruction_names);
  bind_width<std::int32_t>(module, "VectorCompletion32").def("widened", [](const py::object&) { return py::none(); });
  bind_width<std::int16_t>(module, "VectorCompletion16").def("widened", &widened<std::int32_t, std::int16_t>);
  bind_width<std::int8_t>(module, "VectorCompletion8")
      .def("widened", &widened<std::int16_t, std::int8_t>)
      .def(py::init([](std::vector<std::int64_t> weights, bool graded, bool reverse, bool tagged,
                       const std::optional<std::string>& instructions) {
        return std::make_unique<VectorCompletion<std::int8_t>>(
            VectorOrdering{std::move(weights), graded, reverse, tagged}, choose_instructions(instructions));
      }));
}

}  // namespace rw
