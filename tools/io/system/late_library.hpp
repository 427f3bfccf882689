#pragma once

// Loading a shared library takes a good part of a small command's time, so those that few commands use are not linked.
// CMakeLists.txt gives their names.

namespace tuos {

struct LateLibrary {
  const char* file;
  const char* package;

  /// Loads the library if need be. Refuses if it is not installed.
  void* symbol(const char* name) const;
};

/// Can be called, or passed on, as the function itself.
template <class Function, void* (*find)()>
struct LateFunction {
  using Pointer = Function*;
  operator Pointer() const {
    static const auto found = reinterpret_cast<Pointer>(find());
    return found;
  }
};

}  // namespace tuos

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name that is being declared.
/// Hides one of a library's functions, within this namespace, behind one that loads the library when it is first used.
#define TUOS_LATE(library, function)                                                \
  inline void* find_##function() { return LateLibrary{library}.symbol(#function); } \
  inline constexpr LateFunction<decltype(::function), find_##function> function {}
// NOLINTEND(bugprone-macro-parentheses)
