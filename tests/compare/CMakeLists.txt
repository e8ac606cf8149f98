# The two programs, against the tree in PATCHLAB_TREE.
cmake_minimum_required(VERSION 3.22)
project(Frames C CXX)

set(PATCHLAB_APP ON)
set(PATCHLAB_CAD OFF)
add_subdirectory(${PATCHLAB_TREE} tree EXCLUDE_FROM_ALL)
add_executable(frames frames.cpp ${PATCHLAB_TREE}/tests/bench/terrain.cpp)
target_include_directories(frames PRIVATE ${PATCHLAB_TREE}/tests)
target_link_libraries(frames PRIVATE PatchLab::render PatchLab::io)
add_executable(measures measures.cpp)
target_link_libraries(measures PRIVATE PatchLab::io)
