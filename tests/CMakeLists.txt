find_package(GTest QUIET CONFIG)
find_package(rapidcheck QUIET)
if(NOT TARGET GTest::gmock OR NOT rapidcheck_FOUND)
  message(STATUS "skybid: no GoogleTest or RapidCheck, so no tests")
  return()
endif()
include(GoogleTest)

file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.cpp)
add_library(skybid_reference STATIC ${reference_sources})
target_link_libraries(skybid_reference PUBLIC skybid_flags)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(skybid_tests ${test_sources} fuzz/readers.cpp)
# Each of these uses the namespace of a model of its own.
file(GLOB model_tests models/*_test.cpp)
set_source_files_properties(${model_tests} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(skybid_tests PRIVATE skybid_core skybid_reference GTest::gmock_main rapidcheck)
target_compile_definitions(skybid_tests PRIVATE
  SKYBID_PROGRAM="$<TARGET_FILE:skybid>" SKYBID_SOURCE="${PROJECT_SOURCE_DIR}" $<$<BOOL:${MPI_CXX_FOUND}>:SKYBID_WITH_MPI>)
# The code under test is in the libraries, as users get it; the tests themselves compile much faster this way.
target_compile_options(skybid_tests PRIVATE -Og)
add_dependencies(skybid_tests skybid)
gtest_discover_tests(skybid_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 1200)

# Built with the rest, so that it cannot rot.
add_executable(posted_price ${PROJECT_SOURCE_DIR}/examples/posted_price/main.cpp)
target_link_libraries(posted_price PRIVATE skybid::skybid skybid_flags)
target_compile_definitions(skybid_tests PRIVATE SKYBID_EXAMPLE="$<TARGET_FILE:posted_price>")
add_dependencies(skybid_tests posted_price)

foreach(way install fetch)
  add_test(NAME PackageSlow.${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(PackageSlow.${way} PROPERTIES TIMEOUT 1800)
endforeach()

add_library(skybid_fuzz_entry OBJECT fuzz/entry.cpp)
target_link_libraries(skybid_fuzz_entry PRIVATE skybid_flags)
if(SKYBID_SANITIZE MATCHES "fuzzer")
  add_executable(skybid_fuzz fuzz/readers.cpp)
  target_link_libraries(skybid_fuzz PRIVATE skybid_fuzz_entry skybid_core)
  target_link_options(skybid_fuzz PRIVATE -fsanitize=fuzzer)
endif()
