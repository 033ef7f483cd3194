# For FetchContent and add_subdirectory: defines taho::taho, which is static unless
# BUILD_SHARED_LIBS is on. The Makefile installs and tests; both take their flags from one file.
cmake_minimum_required(VERSION 3.18)
get_filename_component(include "${CMAKE_CURRENT_SOURCE_DIR}/../include" ABSOLUTE)
file(STRINGS "${include}/taho/version.h" version REGEX "define TAHO_VERSION_STRING")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(taho VERSION ${version} LANGUAGES C)

if(MSVC OR NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  message(FATAL_ERROR "libtaho needs GNU vector extensions: use gcc or clang, or MinGW-w64.")
endif()
include(package/flags.cmake)

file(GLOB sources CONFIGURE_DEPENDS */*.c */*/*.c)
file(GLOB vector_sources */vector*.c */*/vector*.c)
file(GLOB mpi_sources mpi/*.c)
list(REMOVE_ITEM sources ${vector_sources} ${mpi_sources})

function(taho_compile target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_EXTENSIONS OFF UNITY_BUILD OFF
                        POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target} BEFORE PRIVATE "${include}" .)
  target_compile_options(${target} PRIVATE ${taho_STANDARD} ${taho_STANDARD_${system}} ${optimise}
                         ${taho_FLAGS_${compiler}_${system}} -pthread ${taho_EXACT} ${ARGN})
endfunction()

add_library(taho ${sources})
add_library(taho::taho ALIAS taho)
taho_compile(taho)
foreach(isa baseline ${taho_ISAS_${processor}})
  add_library(taho_${isa} OBJECT ${vector_sources})
  taho_compile(taho_${isa} -DTH_ISA_${isa} ${taho_FLAGS_${isa}}
               ${taho_FLAGS_${compiler}_${processor}_${isa}} ${general})
  target_sources(taho PRIVATE $<TARGET_OBJECTS:taho_${isa}>)
endforeach()

target_include_directories(taho SYSTEM INTERFACE $<BUILD_INTERFACE:${include}>)
target_link_libraries(taho PUBLIC m PRIVATE -pthread)
set_target_properties(taho PROPERTIES VERSION ${taho_VERSION} SOVERSION ${taho_VERSION_MAJOR}
                      DEFINE_SYMBOL "")
if(BUILD_SHARED_LIBS AND NOT APPLE)
  target_link_options(taho PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/taho.map"
                      ${taho_SHARED_FLAGS_${system}})
endif()
