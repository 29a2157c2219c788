// Each kernel adds its classes to the one extension module.
#pragma once

#include <pybind11/pybind11.h>

#include "meter.hpp"

namespace rw {

// `guard` must outlive the result.
inline Meter::Guard calling(const pybind11::function& guard) {
  return [&guard](std::size_t bytes) {
    const pybind11::gil_scoped_acquire gil;
    guard(bytes);
  };
}

void bind_attempt(pybind11::module_& module);
void bind_closures(pybind11::module_& module);
void bind_completion(pybind11::module_& module);
void bind_cosets(pybind11::module_& module);
void bind_vectors(pybind11::module_& module);

}  // namespace rw
