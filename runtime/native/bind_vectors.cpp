// Vector completion for Python, at two widths.
#include <pybind11/stl.h>

#include "bindings.hpp"
#include "vector_completion.hpp"

namespace py = pybind11;

namespace rw {
namespace {

template <class T>
void bind_width(py::module_& module, const char* name) {
  using Kernel = VectorCompletion<T>;
  py::class_<Kernel>(module, name)
      .def(py::init([](std::vector<std::int64_t> weights, bool graded, bool reverse, bool tagged) {
        return std::make_unique<Kernel>(VectorOrdering{std::move(weights), graded, reverse, tagged});
      }))
      .def_property_readonly_static("LIMIT", [](const py::object&) { return exponent_limit<T>; })
      .def("add", &Kernel::add)
      .def("run",
           [](Kernel& kernel, double seconds, std::size_t max_rules, const py::function& guard) {
             Meter meter(calling(guard), seconds);
             const py::gil_scoped_release released;
             kernel.run(max_rules, meter);
           })
      .def("status", [](const Kernel& k) { return std::tuple(k.done(), k.rule_count(), k.pending()); })
      .def("rules", &Kernel::rules)
      .def("reduce", [](Kernel& kernel, const typename Kernel::Exponents& w, const py::function& guard) {
        Meter meter(calling(guard));
        return kernel.normal(w, meter);
      });
}

}  // namespace

void bind_vectors(py::module_& module) {
  py::register_exception<Overflow>(module, "Overflow");
  bind_width<std::int16_t>(module, "VectorCompletion16");
  bind_width<std::int32_t>(module, "VectorCompletion32");
}

}  // namespace rw
