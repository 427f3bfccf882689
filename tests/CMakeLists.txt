find_package(GTest REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(tuos_tests ${sources})
target_include_directories(tuos_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(tuos_tests PRIVATE tuos_tools GTest::gtest_main gmpxx gmp)
target_compile_definitions(tuos_tests PRIVATE TUOS_PROGRAM="$<TARGET_FILE:tuos>" TUOS_SOURCE="${PROJECT_SOURCE_DIR}")
# The work under test is in the libraries; the tests themselves only need to compile quickly.
target_compile_options(tuos_tests PRIVATE -O0)
add_dependencies(tuos_tests tuos)
