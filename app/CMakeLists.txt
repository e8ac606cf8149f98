find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui stb)

# Everything but main, so that tests can drive the real application in their own process.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(patchlab_app STATIC ${sources})
patchlab_compile_options(patchlab_app)
patchlab_expose(patchlab_app ${CMAKE_CURRENT_SOURCE_DIR} app)
target_compile_definitions(patchlab_app PRIVATE PATCHLAB_VERSION="${PROJECT_VERSION}" PUBLIC GLFW_INCLUDE_NONE)
target_link_libraries(patchlab_app PUBLIC PatchLab::edit PatchLab::io PatchLab::render fmt::fmt glfw PkgConfig::imgui
                                          nlohmann_json::nlohmann_json Threads::Threads PRIVATE CLI11::CLI11)

add_executable(patchlab main.cpp)
patchlab_compile_options(patchlab)
target_link_libraries(patchlab PRIVATE patchlab_app)
set_target_properties(patchlab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET patchlab_cad)
  add_dependencies(patchlab patchlab_cad)
endif()
