#include "bindings.hpp"

PYBIND11_MODULE(_native, module) {
  module.doc() = "The C++ kernels.";
  rw::bind_attempt(module);
  rw::bind_closures(module);
  rw::bind_completion(module);
  rw::bind_cosets(module);
  rw::bind_vectors(module);
}
