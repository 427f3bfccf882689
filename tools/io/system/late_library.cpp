#include "tools/io/system/late_library.hpp"

#include <dlfcn.h>

#include "domain/errors.hpp"

namespace tuos {

void* LateLibrary::symbol(const char* name) const {
  void* const library = dlopen(file, RTLD_NOW);
  void* const found = library == nullptr ? nullptr : dlsym(library, name);
  if (found == nullptr) throw Refusal("{} cannot be loaded; install the package {}", file, package);
  return found;
}

}  // namespace tuos
