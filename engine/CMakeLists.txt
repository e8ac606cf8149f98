find_package(glm REQUIRED)
find_package(fmt REQUIRED)
find_path(PATCHLAB_RAPIDJSON rapidjson/reader.h REQUIRED)
find_package(FastFloat REQUIRED)
find_package(TinyGLTF REQUIRED)

patchlab_layer(geometry PUBLIC glm::glm)
patchlab_layer(scene PUBLIC PatchLab::geometry PRIVATE fmt::fmt)
patchlab_layer(model PUBLIC PatchLab::scene PRIVATE fmt::fmt)
patchlab_layer(edit PUBLIC PatchLab::model PRIVATE fmt::fmt)
patchlab_layer(io PUBLIC PatchLab::scene $<BUILD_INTERFACE:PatchLab::model> PRIVATE fmt::fmt TinyGLTF::TinyGLTF $<BUILD_INTERFACE:FastFloat::fast_float>)
# Meshes need the model. It travels inside io, so that programs link the same three libraries as ever.
target_sources(patchlab_io PRIVATE $<TARGET_OBJECTS:patchlab_model>)
target_include_directories(patchlab_io SYSTEM PRIVATE ${PATCHLAB_RAPIDJSON})

file(GLOB samples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/*.json ${PROJECT_SOURCE_DIR}/assets/*.bpt)
patchlab_embed(patchlab_io embedded_samples ${samples})

if(PATCHLAB_APP OR PATCHLAB_TESTS)
  find_package(Threads REQUIRED)
  patchlab_layer(tessellation PUBLIC PatchLab::model PRIVATE Threads::Threads)
endif()

if(NOT PATCHLAB_APP)
  return()
endif()

if(PATCHLAB_CAD)
  add_subdirectory(cad)
endif()

find_package(OpenGL REQUIRED COMPONENTS EGL)
find_package(PNG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
find_program(PATCHLAB_GLAD glad REQUIRED)
find_file(PATCHLAB_FONT Inter-Regular.otf PATHS /usr/share/fonts/opentype/inter /usr/share/fonts/OTF REQUIRED)

# The loader holds OpenGL 4.1 core and nothing later, so a call that macOS lacks does not compile.
set(glad ${CMAKE_CURRENT_BINARY_DIR}/glad)
add_custom_command(
  OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
  COMMAND ${PATCHLAB_GLAD} --quiet --reproducible --api gl:core=4.1 --extensions GL_KHR_debug,GL_ARB_robustness --out-path ${glad} c
  COMMENT "Generating the OpenGL loader"
  VERBATIM)
add_library(patchlab_glad STATIC ${glad}/src/gl.c)
target_include_directories(patchlab_glad SYSTEM PUBLIC ${glad}/include)

patchlab_layer(gl PUBLIC patchlab_glad PRIVATE OpenGL::EGL fmt::fmt)
patchlab_layer(render PUBLIC PatchLab::tessellation PatchLab::gl PRIVATE fmt::fmt PNG::PNG PkgConfig::stb)

file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
patchlab_embed(patchlab_gl embedded_shaders ${shaders})
patchlab_embed(patchlab_render embedded_fonts ${PATCHLAB_FONT})
