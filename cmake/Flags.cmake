set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

find_program(SKYBID_CCACHE ccache)
if(SKYBID_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${SKYBID_CCACHE})
  set(CMAKE_CUDA_COMPILER_LAUNCHER ${SKYBID_CCACHE})
endif()

# No contraction, so that every back end rounds alike. The other two change no result, and let loops vectorise.
set(cxx_flags -ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  list(APPEND cxx_flags -Wno-pass-failed)
elseif(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees overlapping copies in plain std::string concatenation (its bug 105329).
  list(APPEND cxx_flags -Wno-restrict)
endif()
# CMake 3.25.1 does not know nvcc's flag for C++20.
set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
# The host side of a .cu file only queues work. Kernels are optimised whatever this says.
set(CMAKE_CUDA_FLAGS_RELEASE "-Xcompiler=-Og -DNDEBUG")
# Relaxed constexpr lets kernels use std::span and std::array.
set(cuda_flags --fmad=false --expt-relaxed-constexpr -Xcompiler=-Wall,-Wextra,-Wno-missing-field-initializers,-ffp-contract=off)
if(SKYBID_WERROR)
  list(APPEND cxx_flags -Werror)
  list(APPEND cuda_flags -Werror=all-warnings)
endif()
# Assertions take registers of their own, so only a build without them tells whether users' kernels spill.
if(SKYBID_WERROR AND NOT SKYBID_ASSERTIONS)
  list(APPEND cuda_flags -Xptxas=--warn-on-spills,--warning-as-error)
endif()
# A parent project with no build type would otherwise get kernels fifty times slower.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  list(APPEND cxx_flags -O3 -DNDEBUG)
  list(APPEND cuda_flags -O3 -DNDEBUG)
endif()

if(SKYBID_ASSERTIONS)
  list(APPEND cxx_flags -UNDEBUG)
  list(APPEND cuda_flags -UNDEBUG)
endif()

add_library(skybid_flags INTERFACE)
if(SKYBID_SANITIZE)
  list(APPEND cxx_flags -fsanitize=${SKYBID_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -DSKYBID_SANITIZED)
  target_link_options(skybid_flags INTERFACE -fsanitize=${SKYBID_SANITIZE})
endif()
target_compile_options(skybid_flags INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${cxx_flags}>" "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_flags}>")
target_compile_definitions(skybid_flags INTERFACE SKYBID_VERSION="${PROJECT_VERSION}" $<$<CONFIG:Debug>:SKYBID_WAITS_FOR_LAUNCHES>)
target_include_directories(skybid_flags INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_link_options(skybid_flags INTERFACE LINKER:--as-needed)
