# Everything but main, so that tests can drive the real application in their own process.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(patchlab_app STATIC ${sources})
patchlab_compile_options(patchlab_app)
patchlab_optimise_lightly(patchlab_app 1)
patchlab_expose(patchlab_app ${CMAKE_CURRENT_SOURCE_DIR} app)
target_compile_definitions(patchlab_app PRIVATE PATCHLAB_VERSION="${PROJECT_VERSION}")
target_link_libraries(patchlab_app PUBLIC PatchLab::edit PatchLab::io PatchLab::render fmt::fmt glfw Foreign::imgui Foreign::json
                                          Threads::Threads PRIVATE Foreign::cli11 Foreign::fast_float Foreign::stb)
file(GLOB lessons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/lessons/*.json)
patchlab_embed(patchlab_app embedded_lessons ${lessons})
if(WIN32) # CLI11 includes Windows' headers, which make macros of everyday words
  set_source_files_properties(cli/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

add_executable(patchlab main.cpp $<$<BOOL:${MINGW}>:packaging/patchlab.rc> $<$<BOOL:${MSVC}>:packaging/patchlab.manifest>)
if(WIN32)
  target_sources(patchlab PRIVATE packaging/fast_gpu.c)
endif()
patchlab_compile_options(patchlab)
target_link_libraries(patchlab PRIVATE patchlab_app)
# The expression keeps Visual Studio and Xcode from adding a folder for each configuration.
set_target_properties(patchlab PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}>)
if(TARGET patchlab_cad)
  add_dependencies(patchlab patchlab_cad)
endif()
