cmake_minimum_required(VERSION 3.16)
project(traffic LANGUAGES CXX)

find_package(taho 1.0 REQUIRED)
find_package(Threads REQUIRED)

add_executable(traffic traffic.cpp)
target_compile_features(traffic PRIVATE cxx_std_17)
target_link_libraries(traffic PRIVATE taho::taho Threads::Threads)
