find_package(benchmark QUIET)
if(NOT benchmark_FOUND OR NOT TARGET skybid_reference)
  message(STATUS "skybid: no Google Benchmark, so no benchmarks")
  return()
endif()

add_executable(skybid_bench main.cpp support.cpp trials.cpp kernels.cpp vector_rate.cpp peers.cpp growth.cpp ledger.cpp)
skybid_unite(skybid_bench bench main.cpp support.cpp trials.cpp kernels.cpp growth.cpp)
target_link_libraries(skybid_bench PRIVATE skybid_core skybid_reference benchmark::benchmark)

# Peers are compared with when they are installed. The product never uses them.
find_path(SKYBID_LEMON_INCLUDE lemon/network_simplex.h)
find_library(SKYBID_LEMON_LIBRARY lemon)
if(SKYBID_LEMON_INCLUDE AND SKYBID_LEMON_LIBRARY)
  target_sources(skybid_bench PRIVATE peer_lemon.cpp)
  target_link_libraries(skybid_bench PRIVATE ${SKYBID_LEMON_LIBRARY})
  # LEMON 1.3 calls allocator members that C++20 has removed, so it gets a file of its own.
  add_library(skybid_lemon OBJECT lemon_matching.cpp)
  set_target_properties(skybid_lemon PROPERTIES CXX_STANDARD 17)
  target_include_directories(skybid_lemon PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(skybid_bench PRIVATE skybid_lemon)
endif()
find_path(SKYBID_PAGMO_INCLUDE pagmo/algorithms/sga.hpp)
find_library(SKYBID_PAGMO_LIBRARY pagmo)
find_library(SKYBID_SERIALIZATION_LIBRARY boost_serialization)
if(SKYBID_PAGMO_INCLUDE AND SKYBID_PAGMO_LIBRARY AND SKYBID_SERIALIZATION_LIBRARY)
  target_sources(skybid_bench PRIVATE peer_pagmo.cpp)
  target_link_libraries(skybid_bench PRIVATE ${SKYBID_PAGMO_LIBRARY} ${SKYBID_SERIALIZATION_LIBRARY})
endif()

add_executable(skybid_scaling coordinator.cpp scaling.cpp scaling_charts.cpp)
target_link_libraries(skybid_scaling PRIVATE skybid_core)

add_executable(skybid_assign assign.cpp)
target_link_libraries(skybid_assign PRIVATE skybid_core)

set_target_properties(skybid_bench skybid_scaling skybid_assign PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
