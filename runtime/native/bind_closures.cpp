// The search for loops, for Python.
#include <pybind11/stl.h>

#include "bindings.hpp"
#include "closures.hpp"

namespace py = pybind11;

namespace rw {

void bind_closures(py::module_& module) {
  py::class_<ForwardClosures>(module, "ForwardClosures")
      .def(py::init<std::vector<ForwardClosures::Rule>, std::size_t, std::size_t>())
      .def("run",
           [](ForwardClosures& kernel, double seconds, std::size_t until, const py::function& guard) {
             Meter meter(calling(guard), seconds);
             const py::gil_scoped_release released;
             kernel.run(until, meter);
           })
      .def("count", &ForwardClosures::count)
      .def("over", &ForwardClosures::over)
      .def("steps", &ForwardClosures::steps);
}

}  // namespace rw
