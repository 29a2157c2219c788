// A word crosses to and from Python as a `str` whose code points are its letters.
#pragma once

#include <pybind11/pybind11.h>

#include "word.hpp"

namespace rw {

inline Word to_word(const pybind11::str& text, std::size_t letters) {
  const auto length = static_cast<std::size_t>(PyUnicode_GET_LENGTH(text.ptr()));
  const auto copy = [&](const auto* points) {
    Py_UCS4 largest = 0;
    for (std::size_t i = 0; i < length; ++i) largest = std::max<Py_UCS4>(largest, points[i]);
    if (length > 0 && largest >= letters) throw pybind11::value_error("a letter is outside the alphabet");
    return Word(points, points + length);
  };
  switch (PyUnicode_KIND(text.ptr())) {
    case PyUnicode_1BYTE_KIND: return copy(PyUnicode_1BYTE_DATA(text.ptr()));
    case PyUnicode_2BYTE_KIND: return copy(PyUnicode_2BYTE_DATA(text.ptr()));
    default: return copy(PyUnicode_4BYTE_DATA(text.ptr()));
  }
}

inline pybind11::str to_str(WordView word) {
  PyObject* const text = PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, word.data(), Py_ssize_t(word.size()));
  if (!text) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::str>(text);
}

}  // namespace rw
