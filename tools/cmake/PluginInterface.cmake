# What plugins are built with: the headers of src/mote and those behind them, and a CMake package. The package
# is there both in the build folder and after installing.
include(CMakePackageConfigHelpers)

set(public_headers mote/bonded.h mote/command.h mote/compute.h mote/fix.h mote/pair.h)
set(unread ${public_headers})
set(plugin_headers)
set(all_text)
while(unread)
  list(POP_FRONT unread header)
  if(header IN_LIST plugin_headers OR header STREQUAL mote/header_hash.h)
    continue()
  endif()
  list(APPEND plugin_headers ${header})
  file(READ src/${header} text)
  string(APPEND all_text "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/${header})
  file(STRINGS src/${header} includes REGEX "^#include \"")
  list(TRANSFORM includes REPLACE "#include \"(.*)\".*" "\\1")
  list(APPEND unread ${includes})
endwhile()

# Any change in them may move a member or a virtual function.
string(SHA256 header_hash "${all_text}")
string(SUBSTRING ${header_hash} 0 12 header_hash)
set(generated ${PROJECT_BINARY_DIR}/generated)
file(CONFIGURE OUTPUT ${generated}/mote/header_hash.h
  CONTENT "#pragma once\n\n#define MOTE_HEADER_HASH \"@header_hash@\"\n")

foreach(header IN LISTS plugin_headers)
  cmake_path(GET header PARENT_PATH folder)
  if(NOT header IN_LIST public_headers)
    set(folder mote/detail/${folder})
  endif()
  install(FILES src/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
endforeach()
install(FILES ${generated}/mote/header_hash.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/mote/detail/mote)

# Debian's Kokkos is found without its package.
set(dependency_includes "\"${MOTE_HIGHWAY_INCLUDE}\"")
if(NOT TARGET Kokkos::kokkos)
  string(APPEND dependency_includes " \"${MOTE_TRILINOS_INCLUDE}\"")
endif()

function(mote_write_package folder package_includes)
  configure_file(tools/cmake/moteConfig.cmake.in ${folder}/moteConfig.cmake @ONLY)
  write_basic_package_version_file(${folder}/moteConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
endfunction()

mote_write_package(${PROJECT_BINARY_DIR} "\"${PROJECT_SOURCE_DIR}/src\" \"${generated}\"")

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/mote)
file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_DATADIR}/cmake/mote ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(includes "\${CMAKE_CURRENT_LIST_DIR}/${to_includes}")
mote_write_package(${generated}/package "\"${includes}\" \"${includes}/mote/detail\"")
install(DIRECTORY ${generated}/package/ DESTINATION ${package_folder})
