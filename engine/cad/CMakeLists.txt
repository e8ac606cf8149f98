# The helper that reads IGES, and STEP as a fallback. OpenCASCADE's own package file needs all its modules and their
# dependencies, so only the libraries in use are looked for.
find_path(PATCHLAB_OCCT_INCLUDE STEPCAFControl_Reader.hxx PATH_SUFFIXES opencascade)
# From 7.8 on, each format is one library.
find_library(PATCHLAB_OCCT_TKDESTEP TKDESTEP)
if(PATCHLAB_OCCT_TKDESTEP)
  set(formats TKDESTEP TKDEIGES)
else()
  set(formats TKXDESTEP TKXDEIGES TKSTEP TKSTEPBase TKIGES)
endif()

set(libraries)
foreach(name ${formats} TKXSBase TKXCAF TKLCAF TKShHealing TKTopAlgo TKGeomAlgo TKBRep TKGeomBase TKG3d TKG2d TKMath TKernel)
  find_library(PATCHLAB_OCCT_${name} ${name})
  if(NOT PATCHLAB_OCCT_INCLUDE OR NOT PATCHLAB_OCCT_${name})
    message(STATUS "No IGES: it needs OpenCASCADE 7.6 or later, which ./run installs")
    return()
  endif()
  list(APPEND libraries ${PATCHLAB_OCCT_${name}})
endforeach()
file(STRINGS ${PATCHLAB_OCCT_INCLUDE}/Standard_Version.hxx version REGEX "#define OCC_VERSION_COMPLETE")
string(REGEX MATCH "[0-9]+\\.[0-9]+" version "${version}")
if(version VERSION_LESS 7.6)
  message(STATUS "No IGES: it needs OpenCASCADE 7.6 or later, and this is ${version}")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
include(try_helper.cmake)
if(NOT PATCHLAB_OCCT_THAT_WORKS STREQUAL "${version} ${PATCHLAB_OCCT_INCLUDE}")
  patchlab_try_helper(works "${sources}" "${libraries}")
  if(NOT works)
    message(WARNING "No IGES: its helper does not build with OpenCASCADE ${version}. "
                    "The compiler's reasons are in ${CMAKE_CURRENT_BINARY_DIR}/trial.log")
    return()
  endif()
  set(PATCHLAB_OCCT_THAT_WORKS "${version} ${PATCHLAB_OCCT_INCLUDE}" CACHE INTERNAL "")
endif()

add_library(patchlab_occt INTERFACE)
target_include_directories(patchlab_occt SYSTEM INTERFACE ${PATCHLAB_OCCT_INCLUDE})
target_compile_definitions(patchlab_occt INTERFACE _USE_MATH_DEFINES) # its headers use M_PI
target_link_libraries(patchlab_occt INTERFACE ${libraries})

add_executable(patchlab_cad ${sources})
patchlab_compile_options(patchlab_cad)
patchlab_optimise_lightly(patchlab_cad 2)
patchlab_expose(patchlab_cad ${CMAKE_CURRENT_SOURCE_DIR} patchlab/cad)
target_link_libraries(patchlab_cad PRIVATE PatchLab::io PatchLab::model patchlab_occt fmt::fmt)
# One unit parses OpenCASCADE's headers once.
set_target_properties(patchlab_cad PROPERTIES OUTPUT_NAME patchlab-cad RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>
                                              UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
