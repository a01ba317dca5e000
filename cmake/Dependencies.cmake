find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(date REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED CONFIG)
pkg_check_modules(skybid_highway REQUIRED IMPORTED_TARGET libhwy-contrib libhwy)
pkg_check_modules(skybid_sodium REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(skybid_geographic REQUIRED IMPORTED_TARGET geographiclib)
pkg_check_modules(skybid_coin REQUIRED IMPORTED_TARGET cbc)
find_library(SKYBID_CSV_LIBRARY csv REQUIRED)
find_path(SKYBID_RANDOM123_INCLUDE Random123/philox.h REQUIRED)

# Distributions build fmt with GCC, which spells some of its symbols otherwise than Clang does.
set(fmt_target $<IF:$<CXX_COMPILER_ID:GNU>,fmt::fmt,fmt::fmt-header-only>)

add_library(skybid_dependencies INTERFACE)
target_include_directories(skybid_dependencies SYSTEM INTERFACE ${SKYBID_RANDOM123_INCLUDE})
target_compile_definitions(skybid_dependencies INTERFACE ZLIB_CONST)
target_link_libraries(skybid_dependencies INTERFACE
  Threads::Threads TBB::tbb ${fmt_target} ZLIB::ZLIB CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus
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
