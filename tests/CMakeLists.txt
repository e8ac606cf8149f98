if(PATCHLAB_FUZZ)
  add_executable(patchlab_fuzz fuzz/readers.cpp fuzz/step_mutator.cpp)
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

# The program <name>_tests from the folder of that name. Further arguments are its libraries. At the end, SLOW may name
# the tests that `./run test` leaves to `./run slow`, as a filter of GoogleTest's, and PROPERTIES are CTest's.
function(patchlab_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" SLOW PROPERTIES)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  patchlab_compile_options(${name}_tests)
  # One unoptimised unit builds several times faster, and the work is in the engine.
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  patchlab_optimise_lightly(${name}_tests 0)
  target_compile_options(${name}_tests PRIVATE $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
  target_link_libraries(${name}_tests PRIVATE patchlab_test_support ${given_UNPARSED_ARGUMENTS})
  set(listing TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT 900
              ${given_PROPERTIES})
  gtest_discover_tests(${name}_tests TEST_FILTER *-${given_SLOW} ${listing})
  if(given_SLOW)
    gtest_discover_tests(${name}_tests TEST_FILTER ${given_SLOW} TEST_LIST ${name}_slow_tests ${listing} LABELS slow)
  endif()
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

# The quick tier runs the longest sweeps once, under the stricter version.
patchlab_tests(gpu PatchLab::render SLOW Accuracy.OnRandomRational*:Accuracy.FromManyViews*:Accuracy.OnTangled*)
gtest_discover_tests(gpu_tests TEST_PREFIX gpu41. TEST_FILTER -*Corpus* TEST_LIST gpu41_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                     EXTRA_ARGS --hold-mesa-to-4.1 PROPERTIES TIMEOUT 900)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux) # the rest drive programs through a shell, and windows through X11
  return()
endif()

find_package(GIF REQUIRED) # an independent reader of what cgif writes
# Mesa's GLX driver is unloaded before leaks are counted, so all that it keeps would seem one.
patchlab_tests(app patchlab_app PNG::PNG GIF::GIF SLOW *TenThousandRandomActions* PROPERTIES ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
target_compile_definitions(app_tests PRIVATE PATCHLAB_PROGRAM="$<TARGET_FILE:patchlab>")
add_dependencies(app_tests patchlab)

patchlab_tests(background patchlab_app)
add_custom_target(thread_tests DEPENDS background_tests tessellation_tests scene_tests)

if(TARGET patchlab_cad)
  add_subdirectory(occt)
  patchlab_tests(cad SLOW RealStepFiles.*:*.EveryCaseExports*)
  target_compile_definitions(cad_tests PRIVATE PATCHLAB_CAD_PROGRAM="$<TARGET_FILE:patchlab_cad>" OCCT_TOOL="$<TARGET_FILE:occt_tool>")
  add_dependencies(cad_tests patchlab_cad occt_tool)
endif()

foreach(way installed fetched)
  add_test(NAME package.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
set_tests_properties(package.fetched PROPERTIES LABELS slow)

foreach(check unsuitable_opencascade opencascade_8 helper_on_windows fast_gpu downloads)
  add_test(NAME dependencies.${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/ports/dependencies.sh ${check} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(dependencies.${check} PROPERTIES LABELS slow SKIP_RETURN_CODE 77 TIMEOUT 900)
endforeach()

add_subdirectory(bench)
