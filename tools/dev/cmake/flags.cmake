# What every unit is compiled and linked with.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Optimising is most of a build's time, so a release does it folder by folder. Any other type of build treats all alike.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(CMAKE_BUILD_TYPE STREQUAL Release)
  set(CMAKE_CXX_FLAGS_RELEASE "")
  set(tuos_flags_hot -O3)
  # g++ compiles sooner with this than with -O0, because it has fewer functions to emit.
  set(tuos_flags_cold -Og)
endif()

add_compile_options(-Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-Wshadow> -Wno-missing-field-initializers)
# g++ 12 reports overlapping copies inside std::string that cannot happen (GCC bug 105651).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# From 13, g++ takes any reference that a function returns for one to a temporary among its arguments.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  add_compile_options(-Wno-dangling-reference)
endif()
# Clang 19 finds a deprecated call inside the std::stable_sort of libstdc++ 12.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
if(TUOS_WERROR)
  add_compile_options(-Werror)
endif()

# A snapshot is marked with this digest of the program.
add_link_options(-Wl,--build-id)

if(TUOS_FUZZ)
  set(TUOS_SANITIZE fuzzer-no-link,address,undefined)
endif()
if(TUOS_SANITIZE)
  add_compile_options(-fsanitize=${TUOS_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -gline-tables-only
    -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/ignorelist.txt)
  add_compile_definitions(TUOS_SANITIZE _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TUOS_SANITIZE})
endif()
