# Each release of OpenCASCADE changes its interface, and one that the helper does not suit must not stop the whole build.

# Sets `result` if `sources` compile with it, and a small program links with its `libraries`.
function(patchlab_try_helper result sources libraries)
  set(folder ${CMAKE_CURRENT_BINARY_DIR})
  patchlab_write_include_root(${PROJECT_BINARY_DIR}/headers/patchlab_cad ${CMAKE_CURRENT_SOURCE_DIR} patchlab/cad)
  file(GLOB includes ${PROJECT_BINARY_DIR}/headers/*)
  list(APPEND includes ${PATCHLAB_OCCT_INCLUDE})
  foreach(target glm::glm fmt::fmt)
    get_target_property(own ${target} INTERFACE_INCLUDE_DIRECTORIES)
    if(own)
      list(APPEND includes ${own})
    endif()
  endforeach()
  # Format strings are left unchecked, since some compilers refuse the way that some releases of fmt check them.
  set(settings CXX_STANDARD 20 CXX_EXTENSIONS OFF OUTPUT_VARIABLE log
               COMPILE_DEFINITIONS -DNOMINMAX -D_USE_MATH_DEFINES -DFMT_CONSTEVAL=)
  if(MSVC)
    list(APPEND settings /utf-8 /permissive- /bigobj)
  endif()

  file(WRITE ${folder}/trial_link.cpp "#include <IGESCAFControl_Reader.hxx>\n#include <STEPCAFControl_Reader.hxx>
int main() { IGESCAFControl_Reader iges; STEPCAFControl_Reader step; }\n")
  try_compile(PATCHLAB_OCCT_TRIAL ${folder}/trial ${folder}/trial_link.cpp CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${includes}"
              ${settings} LINK_LIBRARIES ${libraries})
  if(PATCHLAB_OCCT_TRIAL)
    list(JOIN sources "\"\n#include \"" lines)
    file(WRITE ${folder}/trial_helper.cpp "#include \"${lines}\"\n")
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    try_compile(PATCHLAB_OCCT_TRIAL ${folder}/trial ${folder}/trial_helper.cpp CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${includes}"
              ${settings})
  endif()
  file(WRITE ${folder}/trial.log "${log}")
  set(${result} ${PATCHLAB_OCCT_TRIAL} PARENT_SCOPE)
endfunction()
