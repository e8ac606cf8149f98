# The system's minizip, zlib's own library for zip files, as PatchLab::minizip. It has no CMake package of its own.
find_path(PATCHLAB_MINIZIP_INCLUDE unzip.h PATH_SUFFIXES minizip)
find_library(PATCHLAB_MINIZIP minizip)
if(PATCHLAB_MINIZIP AND PATCHLAB_MINIZIP_INCLUDE AND TARGET ZLIB::ZLIB AND NOT TARGET PatchLab::minizip)
  add_library(PatchLab::minizip UNKNOWN IMPORTED)
  set_target_properties(PatchLab::minizip PROPERTIES IMPORTED_LOCATION ${PATCHLAB_MINIZIP} INTERFACE_LINK_LIBRARIES ZLIB::ZLIB
                                                     INTERFACE_INCLUDE_DIRECTORIES ${PATCHLAB_MINIZIP_INCLUDE})
endif()
