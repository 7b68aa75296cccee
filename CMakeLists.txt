cmake_minimum_required(VERSION 3.20)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo")
endif()

project(mote VERSION 0.1.0 DESCRIPTION "Particle simulations of soft matter" LANGUAGES CXX)

option(MOTE_NATIVE "Use all instructions of this processor" ON)
set(MOTE_X86_LEVEL "" CACHE STRING "On x86-64, build for this level instead: 2 is SSE4.2, 3 AVX2, 4 AVX-512")
option(MOTE_SANITIZE "Check for memory errors and undefined behaviour" OFF)
option(MOTE_MOCK_DEVICE "Take a GPU's paths on the CPU, with host and device memory kept apart" OFF)
option(MOTE_TESTS "Configure the tests, if Catch2 is there; the target mote_tests builds them" ON)
option(MOTE_UNITY "Compile each folder as one unit: faster from cold, slower after an edit" ON)
option(MOTE_PRECOMPILE "Precompile Kokkos and the standard library" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(tools/cmake/Dependencies.cmake)
include(tools/cmake/CompilerOptions.cmake)
include(tools/cmake/PluginInterface.cmake)

# An object library, because styles register themselves and a linker would drop them from an archive.
# The glob lets a new style be one new file.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS src/*/*.cpp)
add_library(mote_engine OBJECT ${engine_sources})
target_include_directories(mote_engine PUBLIC src ${PROJECT_BINARY_DIR}/generated)
target_compile_definitions(mote_engine PUBLIC MOTE_VERSION="${PROJECT_VERSION}")
target_link_libraries(mote_engine PUBLIC mote_options mote_kokkos mote_highway fmt::fmt
  PRIVATE mote_fftw LAPACK::LAPACK MPI::MPI_CXX ZLIB::ZLIB PNG::PNG JPEG::JPEG ${CMAKE_DL_LIBS})

mote_compile_by_folder(mote_engine)
if(MOTE_PRECOMPILE)
  target_precompile_headers(mote_engine PRIVATE src/precompiled.h)
endif()

add_executable(mote src/main.cpp)
target_link_libraries(mote PRIVATE mote_engine)

# Plugins call into the program, also for those parts of Kokkos that it does not use itself. nvcc_wrapper would
# move the linker's flags behind the library, which would then be linked twice.
set_target_properties(mote PROPERTIES ENABLE_EXPORTS ON)
if(TARGET Kokkos::kokkoscore AND NOT Kokkos_ENABLE_CUDA)
  target_link_options(mote PRIVATE LINKER:--whole-archive,$<TARGET_FILE:Kokkos::kokkoscore>,--no-whole-archive)
endif()

include(tools/cmake/Install.cmake)

# bench/fluid builds it.
add_executable(mote_bandwidth EXCLUDE_FROM_ALL bench/bandwidth.cpp)
target_link_libraries(mote_bandwidth PRIVATE mote_options)

if(MOTE_TESTS)
  enable_testing()
  add_subdirectory(unittest)
endif()
