cmake_minimum_required(VERSION 3.25)
project(tuos VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror)
# g++ 12 reports overlapping copies inside std::string that cannot happen (GCC bug 105651).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
option(TUOS_TESTS "Build the tests" ON)
option(TUOS_FUZZ "Build for libFuzzer with sanitizers; needs Clang" OFF)
if(TUOS_FUZZ)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined")
  # Clang 19 finds a deprecated call inside the std::stable_sort of libstdc++ 12.
  add_compile_options(-fno-sanitize-recover=all -Wno-deprecated-declarations)
  set_source_files_properties(events/json.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS -fsanitize-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/ignorelist.txt)
endif()

find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(LibArchive REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(Threads REQUIRED)
find_library(HARU hpdf REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

# With CMAKE_UNITY_BUILD each folder compiles as one unit, which is several times faster from nothing. Names in
# anonymous namespaces must therefore differ within a folder. Clang's analyzer looks into the files that a unit
# includes only if "UnifiedSource" is in its name.
function(tuos_unify target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# One folder, one library. A layer sees the headers of the layers it links and no others, so a wrong arrow fails
# to compile.
function(tuos_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(tuos_${name} STATIC ${sources})
  tuos_unify(tuos_${name})
  set(headers ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${headers}/${name} SYMBOLIC)
  target_include_directories(tuos_${name} PUBLIC ${headers})
  target_link_libraries(tuos_${name} PUBLIC ${ARGN})
endfunction()

# Compiles text files into `target` as `std::vector<EmbeddedFile> function()`, in order of name.
function(tuos_embed target function pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set(entries "")
  foreach(path ${files})
    get_filename_component(name ${path} NAME)
    file(READ ${path} text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  set(source ${PROJECT_BINARY_DIR}/embedded/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT "#include \"events/embedded_file.hpp\"
namespace tuos { std::vector<EmbeddedFile> @function@() { return {\n@entries@}; } }\n")
  target_sources(${target} PRIVATE ${source})
endfunction()

tuos_layer(domain fmt::fmt PkgConfig::UTF8PROC)
tuos_layer(settlement tuos_domain)
tuos_layer(billing tuos_settlement)
tuos_layer(events tuos_domain OpenSSL::Crypto PostgreSQL::PostgreSQL)
tuos_layer(projections tuos_billing tuos_events Threads::Threads)
tuos_layer(tools tuos_projections EXPAT::EXPAT LibArchive::LibArchive OpenSSL::SSL PkgConfig::HTTPLIB ${HARU})
tuos_embed(tuos_events migration_files migrations/*.sql)
tuos_embed(tuos_projections view_files projections/*.sql)
tuos_embed(tuos_tools default_files tools/defaults/*.csv)
tuos_embed(tuos_tools paper_styles tools/documents/*.css)
tuos_embed(tuos_tools site_styles tools/server/*.css)

add_executable(tuos tools/cli/main.cpp)
target_link_libraries(tuos PRIVATE tuos_tools)
target_compile_definitions(tuos PRIVATE TUOS_VERSION="${PROJECT_VERSION}")

include(tools/packaging/install.cmake)

if(TUOS_TESTS)
  add_subdirectory(tests)
endif()
