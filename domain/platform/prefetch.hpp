#pragma once

#include <cstddef>
#include <span>

// A day's values do not fit in the processor's cache, and a curve ends before the processor has seen that it is being
// read. So a loop over nodes or contracts asks for the next one's curves while it works on this one's.

namespace tuos {

/// Only a hint.
inline void prefetch(const void* first, std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  for (std::size_t at = 0; at < bytes; at += cache_line) {
    __builtin_prefetch(static_cast<const char*>(first) + at, 0, 2);
    asm volatile("");  // Or g++ drops the loop as having no effect.
  }
}

/// Asks for the one cache line that a value will soon be written to.
inline void prefetch_to_write(const void* place) { __builtin_prefetch(place, 1, 2); }

template <class T>
void prefetch(const T& object) {
  prefetch(&object, sizeof object);
}

template <class T, std::size_t size>
void prefetch(std::span<T, size> values) {
  prefetch(values.data(), values.size_bytes());
}

template <class... Things>
void prefetch_all(const Things&... things) {
  (prefetch(things), ...);
}

/// Visits the items in order, and calls `ahead` on each just before the one in front of it is visited.
template <class Items, class Ahead, class Visit>
void for_each_ahead(const Items& items, const Ahead& ahead, const Visit& visit) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i + 1 < items.size()) ahead(items[i + 1]);
    visit(items[i]);
  }
}

}  // namespace tuos
