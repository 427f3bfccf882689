find_package(GTest REQUIRED)
# The site is tested with a client that shares no code with it.
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(tuos_tests ${sources})
tuos_unify(tuos_tests)
target_include_directories(tuos_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tuos_tests PRIVATE tuos_tools_cli GTest::gmock GTest::gtest_main PkgConfig::HTTPLIB gmpxx gmp)
target_compile_definitions(tuos_tests PRIVATE TUOS_PROGRAM="$<TARGET_FILE:tuos>" TUOS_SOURCE="${PROJECT_SOURCE_DIR}")
# The work under test is in the libraries; the tests themselves only need to compile quickly.
target_compile_options(tuos_tests PRIVATE -O0)
add_dependencies(tuos_tests tuos)

if(TUOS_FUZZ)
  add_executable(tuos_fuzz fuzz/targets.cpp)
  target_include_directories(tuos_fuzz PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(tuos_fuzz PRIVATE TUOS_SOURCE="${PROJECT_SOURCE_DIR}")
  target_link_libraries(tuos_fuzz PRIVATE tuos_tools_cli -fsanitize=fuzzer)
endif()
