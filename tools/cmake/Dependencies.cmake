# Defines mote_kokkos, mote_highway, mote_fftw, fmt::fmt, LAPACK::LAPACK, MPI::MPI_CXX, ZLIB::ZLIB,
# PNG::PNG and JPEG::JPEG.

# Debian may make Open MPI the default even where MPICH is the one installed for mote.
if(NOT DEFINED MPI_EXECUTABLE_SUFFIX AND NOT MPI_CXX_COMPILER AND NOT MPI_HOME AND NOT DEFINED ENV{MPI_HOME})
  find_program(MOTE_MPICH_WRAPPER mpicxx.mpich)
  if(MOTE_MPICH_WRAPPER)
    set(MPI_EXECUTABLE_SUFFIX .mpich)
  endif()
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

# Debian's MPICH wrapper passes on the flags that MPICH itself was built with.
get_target_property(mpi_options MPI::MPI_CXX INTERFACE_COMPILE_OPTIONS)
if(mpi_options MATCHES "-flto")
  set_target_properties(MPI::MPI_CXX PROPERTIES INTERFACE_COMPILE_OPTIONS "" INTERFACE_LINK_OPTIONS "")
endif()

find_package(fmt 9 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PNG 1.6.22 REQUIRED)
find_package(JPEG REQUIRED)
find_package(LAPACK REQUIRED)

# FFTW's own build installs no CMake package.
find_path(MOTE_FFTW_INCLUDE fftw3.h HINTS ${FFTW_ROOT} ENV FFTW_ROOT PATH_SUFFIXES include REQUIRED)
find_library(MOTE_FFTW_LIBRARY fftw3 HINTS ${FFTW_ROOT} ENV FFTW_ROOT PATH_SUFFIXES lib REQUIRED)
add_library(mote_fftw INTERFACE)
target_include_directories(mote_fftw SYSTEM INTERFACE ${MOTE_FFTW_INCLUDE})
target_link_libraries(mote_fftw INTERFACE ${MOTE_FFTW_LIBRARY})

# Highway's headers suffice, unless its assertions are on.
find_path(MOTE_HIGHWAY_INCLUDE hwy/highway.h REQUIRED)
add_library(mote_highway INTERFACE)
target_include_directories(mote_highway SYSTEM INTERFACE ${MOTE_HIGHWAY_INCLUDE})
if(MOTE_SANITIZE OR NOT CMAKE_BUILD_TYPE MATCHES "Rel")
  find_library(MOTE_HIGHWAY_LIBRARY hwy REQUIRED)
  target_link_libraries(mote_highway INTERFACE ${MOTE_HIGHWAY_LIBRARY})
endif()

# The CMake package of Debian's Kokkos, which is part of Trilinos, names a folder that does not exist.
add_library(mote_kokkos INTERFACE)
if(NOT Kokkos_ROOT AND NOT Kokkos_DIR AND NOT DEFINED ENV{Kokkos_ROOT})
  find_library(MOTE_TRILINOS_KOKKOS trilinos_kokkoscore)
  find_path(MOTE_TRILINOS_INCLUDE Kokkos_Core.hpp PATH_SUFFIXES trilinos)
endif()
if(MOTE_TRILINOS_KOKKOS AND MOTE_TRILINOS_INCLUDE AND NOT Kokkos_ROOT)
  target_include_directories(mote_kokkos SYSTEM INTERFACE ${MOTE_TRILINOS_INCLUDE})
  target_link_libraries(mote_kokkos INTERFACE ${MOTE_TRILINOS_KOKKOS} ${CMAKE_DL_LIBS})
else()
  find_package(Kokkos REQUIRED)
  target_link_libraries(mote_kokkos INTERFACE Kokkos::kokkos)
endif()
