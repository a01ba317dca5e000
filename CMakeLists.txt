cmake_minimum_required(VERSION 3.22)
project(skybid VERSION 0.2.0 DESCRIPTION "Monte-Carlo engine for markets in UAV-assisted edge computing" LANGUAGES CXX)

option(SKYBID_CUDA "Build the CUDA back end if nvcc is found" ON)
option(SKYBID_MPI "Share runs among MPI ranks if MPI is found" ON)
option(SKYBID_TESTS "Build the tests and benchmarks if their libraries are found" ${PROJECT_IS_TOP_LEVEL})
option(SKYBID_UNITY "Compile related files together, which is several times faster" ON)
option(SKYBID_WERROR "Treat warnings, and register spills, as errors" OFF)
set(SKYBID_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)
include(cmake/Flags.cmake)
include(cmake/Embed.cmake)

include(cmake/Sources.cmake)

add_library(skybid_program OBJECT host/cli/program.cpp)
target_link_libraries(skybid_program PRIVATE skybid_flags skybid_dependencies)
skybid_optimise(skybid_program -Og)

add_executable(skybid host/cli/main.cpp)
skybid_optimise(skybid -Og)
target_link_libraries(skybid PRIVATE skybid_program skybid_core)

# Shared, so that a user's project needs neither nvcc nor our dependencies' headers.
add_library(skybid_library SHARED $<TARGET_OBJECTS:skybid_program>)
add_library(skybid::skybid ALIAS skybid_library)
set_target_properties(skybid_library PROPERTIES OUTPUT_NAME skybid EXPORT_NAME skybid VERSION ${PROJECT_VERSION} SOVERSION 0.1)
target_link_libraries(skybid_library PRIVATE skybid_core)
target_link_options(skybid_library PRIVATE LINKER:--exclude-libs,ALL)
target_compile_features(skybid_library INTERFACE cxx_std_20)
target_include_directories(skybid_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()
if(SKYBID_TESTS)
  enable_testing()
  add_subdirectory(examples/sealed_bid)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
