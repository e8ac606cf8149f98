find_package(fmt REQUIRED)

if(PATCHLAB_FUZZ)
  add_executable(patchlab_fuzz fuzz/readers.cpp)
  target_link_libraries(patchlab_fuzz PRIVATE PatchLab::io PatchLab::tessellation)
  target_link_options(patchlab_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(patchlab_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  return()
endif()

find_package(GTest CONFIG QUIET)
find_package(rapidcheck CONFIG QUIET)
if(NOT TARGET GTest::gmock OR NOT TARGET rapidcheck)
  message(STATUS "No tests: they need GoogleTest, GoogleMock and RapidCheck, which ./run test installs")
  return()
endif()
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(patchlab_test_support OBJECT ${support})
patchlab_compile_options(patchlab_test_support)
patchlab_expose(patchlab_test_support ${CMAKE_CURRENT_SOURCE_DIR}/support support)
target_compile_definitions(patchlab_test_support PRIVATE PATCHLAB_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(patchlab_test_support PUBLIC PatchLab::io GTest::gmock fmt::fmt)

# The program <name>_tests from the folder of that name. Further arguments are its libraries.
function(patchlab_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  patchlab_compile_options(${name}_tests)
  # One unoptimised unit builds several times faster, and the work is in the engine.
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE patchlab_test_support ${ARGN})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 900)
endfunction()

patchlab_tests(geometry rapidcheck)
patchlab_tests(scene)
patchlab_tests(model)
patchlab_tests(tessellation PatchLab::tessellation)
patchlab_tests(edit PatchLab::edit rapidcheck)
patchlab_tests(io)
if(NOT PATCHLAB_APP)
  return()
endif()

patchlab_tests(gpu PatchLab::render)
gtest_discover_tests(gpu_tests TEST_PREFIX gpu41. TEST_FILTER -*Corpus* TEST_LIST gpu41_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                     EXTRA_ARGS --hold-mesa-to-4.1 PROPERTIES TIMEOUT 900)

find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
patchlab_tests(app patchlab_app nlohmann_json::nlohmann_json PNG::PNG)
target_compile_definitions(app_tests PRIVATE PATCHLAB_PROGRAM="$<TARGET_FILE:patchlab>")
add_dependencies(app_tests patchlab)

if(TARGET patchlab_cad)
  add_subdirectory(occt)
  patchlab_tests(cad)
  target_compile_definitions(cad_tests PRIVATE PATCHLAB_CAD_PROGRAM="$<TARGET_FILE:patchlab_cad>" OCCT_TOOL="$<TARGET_FILE:occt_tool>")
  add_dependencies(cad_tests patchlab_cad occt_tool)
endif()

foreach(way installed fetched)
  add_test(NAME package.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()

add_subdirectory(bench)
