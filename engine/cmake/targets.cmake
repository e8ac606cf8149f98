# Helpers that every PatchLab target is declared with.

function(patchlab_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Headers take most of the time, so sources are compiled a dozen together.
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD ON)
  if(NOT DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 12)
  endif()
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Nothing reads errno after a maths call, and keeping it stops loops with sqrt from vectorising.
    # The ABI warning is about wide vectors, which geometry/widest_lanes.h keeps from crossing between targets.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -fno-math-errno
                                             -Wno-psabi -Wno-missing-field-initializers $<$<BOOL:${PATCHLAB_WERROR}>:-Werror>)
  endif()
  # GCC 12 wrongly reports overlapping copies in `"text" + std::string`, and uninitialised reads in std::variant.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
endfunction()

# Lets `target` and whatever links it include `folder` as "prefix/...". Each folder gets an include root of its own,
# so an include that runs against the link order does not compile.
function(patchlab_expose target folder prefix)
  set(root ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET prefix PARENT_PATH parent)
  file(MAKE_DIRECTORY ${root}/${parent})
  file(CREATE_LINK ${folder} ${root}/${prefix} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# The library PatchLab::<name> from engine/<name>/. Further arguments go to target_link_libraries.
function(patchlab_layer name)
  set(folder ${PROJECT_SOURCE_DIR}/engine/${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(patchlab_${name} STATIC ${sources})
  add_library(PatchLab::${name} ALIAS patchlab_${name})
  set_target_properties(patchlab_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(patchlab_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  patchlab_compile_options(patchlab_${name})
  patchlab_expose(patchlab_${name} ${folder} patchlab/${name})
  target_link_libraries(patchlab_${name} ${ARGN})
endfunction()

# Compiles the remaining arguments into `target` as `std::span<const EmbeddedFile> patchlab::<function>()`.
function(patchlab_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${ARGN}" -P ${script}
    DEPENDS ${ARGN} ${script}
    COMMENT "Embedding ${function}"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -w SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
