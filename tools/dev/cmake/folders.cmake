# How the list of layers in CMakeLists.txt becomes libraries.

file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/include)

# One folder is one library, named after its path: billing/cash is tuos_billing_cash. It sees the headers of the
# folders that it names and no others, not even those of its own subfolders, so a wrong arrow fails to compile.
#
#   USES   folders that it sees, and that those above it see too
#   HIDES  folders that only it sees
#   LINKS  libraries that its sources include, beside fmt, which all have
#   HOT    a month's values pass through it, so it is optimised fully. The others are compiled as quickly as possible.
function(tuos_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 its "HOT" "" "USES;HIDES;LINKS")
  string(REPLACE "/" "_" name tuos_${folder})
  foreach(folders its_USES its_HIDES)
    list(TRANSFORM ${folders} REPLACE "/" "_")
    list(TRANSFORM ${folders} PREPEND tuos_)
  endforeach()
  set(level cold)
  if(its_HOT)
    set(level hot)
  endif()

  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/tools/cli/(main|heap)\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${its_USES} fmt::fmt PRIVATE ${its_HIDES} ${its_LINKS})
  target_compile_options(${name} PRIVATE ${tuos_flags_${level}})
  set_property(GLOBAL APPEND PROPERTY tuos_objects_${level} $<TARGET_OBJECTS:${name}>)
  tuos_show_headers(${name} ${folder})
  tuos_precompile(${name} ${level} ${its_USES})
  tuos_unify(${name})
endfunction()

# A library's include path holds links to its own headers and nothing else.
function(tuos_show_headers name folder)
  set(visible ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${visible}/${folder})
  file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folder}/*.hpp)
  foreach(header ${headers})
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${visible}/${header} SYMBOLIC)
  endforeach()
  target_include_directories(${name} PUBLIC ${visible})
endfunction()

# The headers that all folders above a layer share are compiled once for each level of optimisation. They are listed in
# tools/dev/precompiled, and a library gets those of the highest such layer that it uses.
function(tuos_precompile name level)
  set(below ${ARGN})
  foreach(used ${ARGN})
    get_target_property(further ${used} TUOS_BELOW)
    list(APPEND below ${further})
  endforeach()
  list(REMOVE_DUPLICATES below)
  set_target_properties(${name} PROPERTIES TUOS_BELOW "${below}")

  set(layer standard)
  set(library fmt::fmt)
  foreach(higher domain projections)
    if(tuos_${higher} IN_LIST below)
      set(layer ${higher})
      set(library tuos_${higher})
    endif()
  endforeach()
  string(MAKE_C_IDENTIFIER "tuos_precompiled_${layer}${tuos_flags_${level}}" precompiled)
  if(NOT TARGET ${precompiled})
    add_library(${precompiled} OBJECT tools/dev/precompiled/empty.cpp)
    target_include_directories(${precompiled} PRIVATE $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_definitions(${precompiled} PRIVATE $<TARGET_PROPERTY:${library},INTERFACE_COMPILE_DEFINITIONS>)
    target_compile_options(${precompiled} PRIVATE ${tuos_flags_${level}})
    target_precompile_headers(${precompiled} PRIVATE tools/dev/precompiled/${layer}.hpp)
  endif()
  target_precompile_headers(${name} REUSE_FROM ${precompiled})
endfunction()

# With CMAKE_UNITY_BUILD each folder compiles as one unit, which is several times faster from nothing. Names in
# anonymous namespaces must therefore differ within a folder. Clang's analyzer looks into the files that a unit
# includes only if "UnifiedSource" is in its name.
function(tuos_unify target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# Compiles text files into a folder's library as `std::vector<EmbeddedFile> function()`, in order of name.
function(tuos_embed folder function pattern)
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
  string(REPLACE "/" "_" library tuos_${folder})
  target_sources(${library} PRIVATE ${source})
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP UnifiedSource_${group})
endfunction()

# An executable that has all the layers. Of an inline function or a template the linker keeps the first copy that it
# meets, so the optimised objects go before the others.
function(tuos_program name)
  get_property(hot GLOBAL PROPERTY tuos_objects_hot)
  add_executable(${name} ${hot} ${ARGN})
  target_link_libraries(${name} PRIVATE tuos_tools_cli)
endfunction()
