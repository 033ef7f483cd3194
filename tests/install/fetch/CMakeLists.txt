# A project that builds libtaho as part of itself, from the tree in TAHO_TREE.
cmake_minimum_required(VERSION 3.18)
project(host C)

include(FetchContent)
FetchContent_Declare(taho SOURCE_DIR "${TAHO_TREE}" SOURCE_SUBDIR lib)
FetchContent_MakeAvailable(taho)

# The flags given are there to tempt the library. With them, the host would flush subnormals itself.
set(CMAKE_C_FLAGS "")
add_executable(host ../host.c)
target_link_libraries(host taho::taho)
if(NOT BUILD_SHARED_LIBS)
  target_compile_definitions(host PRIVATE SEES_INTERNAL_NAMES)
endif()
