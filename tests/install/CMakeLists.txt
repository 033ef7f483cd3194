cmake_minimum_required(VERSION 3.13)
project(host C)

# A failed search forgets taho_DIR, so these name the folder themselves.
set(here "${taho_DIR}")
foreach(version 0.9 1.99 2.0)
  find_package(taho ${version} QUIET PATHS "${here}" NO_DEFAULT_PATH)
  if(taho_FOUND)
    message(FATAL_ERROR "taho ${taho_VERSION} was accepted as ${version}")
  endif()
endforeach()
find_package(taho 1.0 REQUIRED PATHS "${here}" NO_DEFAULT_PATH)

add_executable(host_yes host.c)
target_link_libraries(host_yes taho::taho)
add_executable(host_no host.c)
target_link_libraries(host_no taho::static)
