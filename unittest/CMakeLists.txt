find_package(Catch2 QUIET)
find_path(MOTE_RANDOM123_INCLUDE Random123/philox.h)
if(NOT Catch2_FOUND OR NOT MOTE_RANDOM123_INCLUDE)
  message(STATUS "Catch2 or Random123 is missing, so there are no tests")
  return()
endif()

file(GLOB test_sources CONFIGURE_DEPENDS units/*.cpp physics/*.cpp commands/*.cpp)
add_executable(mote_tests support/main.cpp support/harness.cpp ${test_sources})
mote_compile_by_folder(mote_tests)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(mote_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(mote_tests PRIVATE .)
target_include_directories(mote_tests SYSTEM PRIVATE ${MOTE_RANDOM123_INCLUDE})
target_link_libraries(mote_tests PRIVATE mote_engine Catch2::Catch2)
# The tests' own code takes longer to optimise than to run.
target_compile_options(mote_tests PRIVATE -O0)
target_compile_definitions(mote_tests PRIVATE
  MOTE_EXECUTABLE="$<TARGET_FILE:mote>" MOTE_MPIEXEC="${MPIEXEC_EXECUTABLE}" MOTE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  MOTE_BINARY_DIR="${PROJECT_BINARY_DIR}" MOTE_CMAKE="${CMAKE_COMMAND}" MOTE_CXX="${CMAKE_CXX_COMPILER}"
  MOTE_EXAMPLE_PLUGIN="$<TARGET_FILE:example>" MOTE_BONDED_PLUGIN="$<TARGET_FILE:interface_1_bonded>")

# The plugins are projects of their own. A test builds plugins/1 from an installed mote; this only puts it in
# clang-tidy's sight.
set(mote_DIR ${PROJECT_BINARY_DIR})
add_subdirectory(../examples/plugin example_plugin EXCLUDE_FROM_ALL)
add_subdirectory(plugins/1 EXCLUDE_FROM_ALL)
add_subdirectory(plugins/1-bonded EXCLUDE_FROM_ALL)
set_target_properties(example PROPERTIES UNITY_BUILD ON)
add_dependencies(mote_tests mote example interface_1_bonded)

include(Catch)
catch_discover_tests(mote_tests PROPERTIES TIMEOUT 600)

add_test(NAME "the manual agrees with -help" COMMAND ${PROJECT_SOURCE_DIR}/tools/update-manual --check --mote $<TARGET_FILE:mote>)
add_test(NAME "tools/plot, plot-flow and validate" COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/run $<TARGET_FILE:mote>)

# tools/fuzz builds the fuzzer itself. This keeps it compiling, and in clang-tidy's sight.
add_library(mote_fuzz_entry OBJECT fuzz/fuzz_readers.cpp)
target_link_libraries(mote_fuzz_entry PRIVATE mote_engine)
add_dependencies(mote_tests mote_fuzz_entry)
