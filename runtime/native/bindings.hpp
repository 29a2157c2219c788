// Each kernel adds its classes to the one extension module.
#pragma once

#include <pybind11/pybind11.h>

namespace rw {

void bind_completion(pybind11::module_& module);

}  // namespace rw
