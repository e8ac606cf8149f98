if(PATCHLAB_FUZZ)
  add_executable(patchlab_fuzz fuzz/readers.cpp)
  target_link_libraries(patchlab_fuzz PRIVATE PatchLab::io PatchLab::tessellation)
  target_link_options(patchlab_fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(patchlab_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  return()
endif()

patchlab_find(GTest CONFIG)
if(NOT TARGET GTest::gmock)
  patchlab_fetch(googletest)
  patchlab_foreign_library(GTest::gmock SOURCES ${fetched}/googletest/src/gtest-all.cc ${fetched}/googlemock/src/gmock-all.cc
    INCLUDES ${fetched}/googletest ${fetched}/googletest/include ${fetched}/googlemock ${fetched}/googlemock/include LINKS Threads::Threads)
  patchlab_optimise_lightly(fetched_GTest__gmock 0)
endif()
patchlab_find(rapidcheck CONFIG)
if(NOT TARGET rapidcheck)
  patchlab_fetch(rapidcheck)
  file(GLOB_RECURSE sources ${fetched}/src/*.cpp)
  patchlab_foreign_library(rapidcheck SOURCES ${sources} INCLUDES ${fetched}/include ${fetched}/extras/gtest/include)
  patchlab_optimise_lightly(fetched_rapidcheck 0)
  set_target_properties(fetched_rapidcheck PROPERTIES CXX_STANDARD 17 UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
include(GoogleTest)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(patchlab_test_support OBJECT ${support})
patchlab_compile_options(patchlab_test_support)
patchlab_optimise_lightly(patchlab_test_support 1)
patchlab_expose(patchlab_test_support ${CMAKE_CURRENT_SOURCE_DIR}/support support)
target_compile_definitions(patchlab_test_support PRIVATE PATCHLAB_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(patchlab_test_support PUBLIC PatchLab::io GTest::gmock fmt::fmt)

# The program <name>_tests from the folder of that name. Further arguments are its libraries, and at the end may be a
# FILTER for which of its tests to list.
function(patchlab_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" FILTER "")
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  patchlab_compile_options(${name}_tests)
  # One unoptimised unit builds several times faster, and the work is in the engine.
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  patchlab_optimise_lightly(${name}_tests 0)
  target_compile_options(${name}_tests PRIVATE $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
  target_link_libraries(${name}_tests PRIVATE patchlab_test_support ${given_UNPARSED_ARGUMENTS})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       TEST_FILTER "${given_FILTER}" PROPERTIES TIMEOUT 900)
endfunction()

patchlab_tests(geometry rapidcheck)
patchlab_tests(scene)
patchlab_tests(model)
patchlab_tests(tessellation PatchLab::tessellation)
patchlab_tests(edit PatchLab::edit rapidcheck)
patchlab_tests(io)

add_executable(stand_in stand_in/main.cpp)
patchlab_compile_options(stand_in)
target_link_libraries(stand_in PRIVATE PatchLab::platform)
target_compile_definitions(io_tests PRIVATE STAND_IN="$<TARGET_FILE:stand_in>")
add_dependencies(io_tests stand_in)
if(CMAKE_SYSTEM_NAME STREQUAL Linux) # these need its system calls, or programs that only it has here
  target_sources(io_tests PRIVATE io/linux/files_test.cpp io/linux/other_readers_test.cpp)
endif()
if(NOT PATCHLAB_APP)
  return()
endif()

# The longest sweeps run only under the stricter version. Their time goes into the CPU's reference, which is the same in both.
patchlab_tests(gpu PatchLab::render FILTER -Accuracy.OnRandomRational*:Accuracy.FromManyViews*:Accuracy.OnTangled*)
gtest_discover_tests(gpu_tests TEST_PREFIX gpu41. TEST_FILTER -*Corpus* TEST_LIST gpu41_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                     EXTRA_ARGS --hold-mesa-to-4.1 PROPERTIES TIMEOUT 900)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux) # the rest drive programs through a shell, and windows through X11
  return()
endif()

find_package(GIF REQUIRED) # an independent reader of what cgif writes
patchlab_tests(app patchlab_app PNG::PNG GIF::GIF)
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
