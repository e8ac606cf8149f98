# Installs the program with its samples and desktop files, and packs those as a .deb.
set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS patchlab COMPONENT program)
if(TARGET patchlab_cad)
  install(TARGETS patchlab_cad COMPONENT program)
endif()
install(DIRECTORY assets/ DESTINATION ${data}/patchlab/samples COMPONENT program)
install(FILES app/packaging/patchlab.desktop DESTINATION ${data}/applications COMPONENT program)
install(FILES app/packaging/patchlab.svg DESTINATION ${data}/icons/hicolor/scalable/apps COMPONENT program)
install(FILES app/packaging/patchlab.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME patchlab)
set(CPACK_PACKAGE_CONTACT "PatchLab maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};PatchLab;program;/")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Draws Bézier patches and trimmed NURBS through OpenGL tessellation shaders, edits
their control nets, and reads STEP, IGES and the common patch formats.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Drivers are loaded at run time, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libglx-mesa0 | libglx-vendor, libegl-mesa0 | libegl-vendor, libgl1-mesa-dri")
include(CPack)
