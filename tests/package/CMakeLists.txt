# Another project that uses PatchLab's engine: from a git URL if PATCHLAB_URL is set, and otherwise installed.
cmake_minimum_required(VERSION 3.22)
project(Evaluate CXX)

if(PATCHLAB_URL)
  include(FetchContent)
  FetchContent_Declare(PatchLab GIT_REPOSITORY ${PATCHLAB_URL} GIT_TAG main)
  FetchContent_MakeAvailable(PatchLab)
else()
  find_package(PatchLab 1.0 REQUIRED)
endif()

add_executable(evaluate evaluate.cpp)
target_link_libraries(evaluate PRIVATE PatchLab::io)

add_executable(released ../release/program.cpp)
target_link_libraries(released PRIVATE PatchLab::io)

add_executable(released_1_1 ../release/1.1/program.cpp)
target_link_libraries(released_1_1 PRIVATE PatchLab::io)
