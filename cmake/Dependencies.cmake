# Looks for everything before it complains, so that one message names all that is missing. The least versions are those
# of Debian 12, the oldest system that skybid is tested on.
set(missing "")

macro(skybid_require found what debian_package)
  if(NOT ${found})
    string(APPEND missing "  ${what} (${debian_package})\n")
  endif()
endmacro()

# Several of these packages refuse a request for an earlier major version, so the version is compared here.
macro(skybid_find name version debian_package)
  find_package(${name} QUIET ${ARGN})
  set(is_new_enough ${${name}_FOUND})
  if(${name}_VERSION AND ${name}_VERSION VERSION_LESS ${version})
    set(is_new_enough OFF)
  endif()
  skybid_require(is_new_enough "${name} ${version}" ${debian_package})
endmacro()

macro(skybid_find_module target version debian_package module)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${target} QUIET IMPORTED_TARGET ${module}>=${version} ${ARGN})
  endif()
  skybid_require(${target}_FOUND "${module} ${version}" ${debian_package})
endmacro()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12
   OR CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14)
  skybid_require(OFF "GCC 12 or Clang 14" g++)
endif()
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
skybid_require(PKG_CONFIG_FOUND pkg-config pkg-config)
skybid_find(TBB 2021.8 libtbb-dev)
skybid_find(fmt 9.1 libfmt-dev)
skybid_find(ZLIB 1.2.9 zlib1g-dev)
skybid_find(EXPAT 2.4 libexpat1-dev)
skybid_find(CLI11 2.1 libcli11-dev)
skybid_find(nlohmann_json 3.11 nlohmann-json3-dev)
skybid_find(tomlplusplus 3.3 libtomlplusplus-dev)
skybid_find(date 3.0 libhowardhinnant-date-dev)
skybid_find(Eigen3 3.4 libeigen3-dev NO_MODULE)
skybid_find(Boost 1.74 libboost-dev CONFIG)
skybid_find_module(skybid_highway 1.0.3 libhwy-dev libhwy-contrib libhwy)
skybid_find_module(skybid_sodium 1.0.18 libsodium-dev libsodium)
skybid_find_module(skybid_geographic 2.1 libgeographiclib-dev geographiclib)
skybid_find_module(skybid_coin 2.10 coinor-libcbc-dev cbc)
find_library(SKYBID_CSV_LIBRARY csv)
skybid_require(SKYBID_CSV_LIBRARY libcsv libcsv-dev)
find_path(SKYBID_RANDOM123_INCLUDE Random123/philox.h)
skybid_require(SKYBID_RANDOM123_INCLUDE Random123 librandom123-dev)
if(missing)
  message(FATAL_ERROR "skybid needs these, at the versions shown or later. Debian's packages are in brackets.\n${missing}"
    "Without root, or on an older system, use the archive or the container of docs/installing.md.")
endif()

# Distributions build fmt with GCC, which spells some of its symbols otherwise than Clang does.
set(fmt_target $<IF:$<CXX_COMPILER_ID:GNU>,fmt::fmt,fmt::fmt-header-only>)

add_library(skybid_dependencies INTERFACE)
target_include_directories(skybid_dependencies SYSTEM INTERFACE ${SKYBID_RANDOM123_INCLUDE})
target_compile_definitions(skybid_dependencies INTERFACE ZLIB_CONST)
target_link_libraries(skybid_dependencies INTERFACE
  Threads::Threads TBB::tbb ${fmt_target} ZLIB::ZLIB EXPAT::EXPAT CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
  date::date Eigen3::Eigen Boost::headers PkgConfig::skybid_highway PkgConfig::skybid_sodium
  PkgConfig::skybid_geographic PkgConfig::skybid_coin ${SKYBID_CSV_LIBRARY})

if(SKYBID_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(SKYBID_MPI AND MPI_CXX_FOUND)
  target_link_libraries(skybid_dependencies INTERFACE MPI::MPI_CXX)
  target_compile_definitions(skybid_dependencies INTERFACE SKYBID_WITH_MPI)
endif()
