# cmake --install and cpack. Nothing that is installed knows its prefix, so the whole may be moved.

set_target_properties(mote PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mote)
install(FILES doc/mote.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(shared ${CMAKE_INSTALL_DATADIR}/mote)
install(FILES README.md DESTINATION ${shared})
install(DIRECTORY doc examples DESTINATION ${shared} USE_SOURCE_PERMISSIONS
  PATTERN build EXCLUDE PATTERN log.lammps EXCLUDE PATTERN mote.1 EXCLUDE PATTERN draw EXCLUDE)
install(DIRECTORY tools/plotting DESTINATION ${shared}/tools PATTERN __pycache__ EXCLUDE)
install(FILES tools/common.sh DESTINATION ${shared}/tools)

file(RELATIVE_PATH to_tools ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/mote/tools)
foreach(tool plot plot-flow)
  install(PROGRAMS tools/${tool} DESTINATION ${shared}/tools)
  file(CREATE_LINK ${to_tools}/${tool} ${PROJECT_BINARY_DIR}/generated/mote-${tool} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/generated/mote-${tool} DESTINATION ${CMAKE_INSTALL_BINDIR})
endforeach()

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_CONTACT "The mote project")
set(CPACK_PACKAGE_DESCRIPTION "It runs LAMMPS input decks, and a trajectory has the same bits on any number of\nMPI ranks and through any restart.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(MPI_CXX_LIBRARIES MATCHES mpich)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS mpich)
else()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-matplotlib, ffmpeg")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, libtrilinos-kokkos-dev, libfmt-dev, libhwy-dev")  # for plugins
include(CPack)
