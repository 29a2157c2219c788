// A vector whose new items are not initialised, so that the threads that fill it are the first to touch its pages.
#pragma once

#include <memory>
#include <vector>

#include "meter.hpp"

namespace rw {

template <class T>
struct UninitialisingAllocator : std::allocator<T> {
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(arguments) == 0) ::new (static_cast<void*>(place)) U;
    else ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }
};

template <class T>
using Buffer = std::vector<T, UninitialisingAllocator<T>>;

// Resizes `items`, with room to spare so that later uses find their pages mapped. The contents are arbitrary.
template <class T>
void make_room(Buffer<T>& items, std::size_t count, Meter& meter) {
  if (count > items.capacity()) {
    items = Buffer<T>();
    meter.reserve(count * sizeof(T));
    items.reserve(2 * count);
  }
  items.resize(count);
}

}  // namespace rw
