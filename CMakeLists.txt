cmake_minimum_required(VERSION 3.22)
project(skybid VERSION 0.1.0 DESCRIPTION "Monte-Carlo engine for markets in UAV-assisted edge computing" LANGUAGES CXX)

option(SKYBID_CUDA "Build the CUDA back end if nvcc is found" ON)
option(SKYBID_MPI "Share runs among MPI ranks if MPI is found" ON)
option(SKYBID_TESTS "Build the tests and benchmarks if their libraries are found" ${PROJECT_IS_TOP_LEVEL})
option(SKYBID_WERROR "Treat warnings, and register spills, as errors" OFF)
set(SKYBID_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)
include(cmake/Flags.cmake)
include(cmake/Embed.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS kernels/*.cpp host/*.cpp)
list(FILTER sources EXCLUDE REGEX "host/cli/(main|program)\\.cpp$")
if(SKYBID_WITH_CUDA)
  file(GLOB_RECURSE cuda_sources CONFIGURE_DEPENDS kernels/*.cu)
endif()
skybid_embed(${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_BINARY_DIR}/shipped_files.cpp)

# Everything but the entry point, for the program, the library, the tests and the benchmarks.
add_library(skybid_core STATIC ${sources} ${cuda_sources} ${PROJECT_BINARY_DIR}/shipped_files.cpp)
target_link_libraries(skybid_core PUBLIC skybid_flags skybid_dependencies)
# Highway has this file include itself.
set_source_files_properties(kernels/core/random_rows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(skybid host/cli/main.cpp host/cli/program.cpp)
target_link_libraries(skybid PRIVATE skybid_core)

# Shared, so that a user's project needs neither nvcc nor our dependencies' headers.
add_library(skybid_library SHARED host/cli/program.cpp)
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
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
