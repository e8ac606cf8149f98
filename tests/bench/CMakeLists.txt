# Built only on request, by `./run bench`. Its peers are never linked into the product.
find_package(OpenGL COMPONENTS OpenGL)
find_library(PATCHLAB_OSD_GPU osdGPU)
find_package(benchmark CONFIG QUIET)
if(NOT PATCHLAB_OSD_GPU OR NOT TARGET OpenGL::GLU OR NOT benchmark_FOUND)
  message(STATUS "No benchmark: it needs OpenSubdiv, GLU and Google Benchmark")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(patchlab_bench EXCLUDE_FROM_ALL ${sources})
patchlab_compile_options(patchlab_bench)
target_link_libraries(patchlab_bench PRIVATE PatchLab::render PatchLab::io PatchLab::edit fmt::fmt OpenGL::GLU ${PATCHLAB_OSD_GPU}
                                             benchmark::benchmark)
set_target_properties(patchlab_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET occt_tool)
  add_dependencies(patchlab_bench patchlab occt_tool)
endif()
