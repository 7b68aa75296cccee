# Defines mote_options.
include(CheckCXXCompilerFlag)

add_library(mote_options INTERFACE)

# Same bits need one arithmetic: the compiler must not fuse a * b + c in one loop and not in another.
target_compile_options(mote_options INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wno-psabi)

if(Kokkos_ENABLE_CUDA)
  target_compile_options(mote_options INTERFACE --fmad=false --expt-relaxed-constexpr)
  # fmt 9 turns constexpr off under nvcc, but leaves on the C++20 features that need it.
  target_compile_definitions(mote_options INTERFACE FMT_USE_CONSTEXPR=1)
  set(MOTE_PRECOMPILE OFF)
endif()

if(MOTE_NATIVE)
  check_cxx_compiler_flag(-march=native MOTE_HAS_MARCH_NATIVE)
  if(MOTE_HAS_MARCH_NATIVE)
    target_compile_options(mote_options INTERFACE -march=native)
  else()
    target_compile_options(mote_options INTERFACE -mcpu=native)
  endif()
endif()

# GCC 12 sees overflows and uninitialised reads in correct uses of std::string and std::optional.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(mote_options INTERFACE
    -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds -Wno-maybe-uninitialized)
endif()

# Each file that uses Kokkos and fmt costs seconds before its own code begins. A folder pays that once.
function(mote_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MOTE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()
