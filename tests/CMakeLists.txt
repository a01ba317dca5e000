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
skybid_unite(skybid_reference reference ${reference_sources})

# Files that use a model's namespace are compiled apart.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(skybid_tests ${test_sources} fuzz/readers.cpp)
list(FILTER test_sources EXCLUDE REGEX "/models/(stackelberg|procurement|bargaining|mission_planning|alternation)_test|/to_reference")
skybid_unite(skybid_tests missions models/mission_planning_test.cpp models/alternation_test.cpp)
skybid_unite(skybid_tests rest ${test_sources})
list(FILTER test_sources INCLUDE REGEX "/host/[a-z_]*_test")
skybid_unite(skybid_tests host ${test_sources})
target_link_libraries(skybid_tests PRIVATE skybid_program skybid_core skybid_reference GTest::gmock_main rapidcheck)
target_compile_definitions(skybid_tests PRIVATE
  SKYBID_PROGRAM="$<TARGET_FILE:skybid>" SKYBID_SOURCE="${PROJECT_SOURCE_DIR}")
# The code under test is in the libraries, as users get it; the tests themselves compile much faster this way.
target_compile_options(skybid_tests PRIVATE -O0)
gtest_discover_tests(skybid_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "-*AtFullSize*" PROPERTIES TIMEOUT 1200)
gtest_discover_tests(skybid_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER "*AtFullSize*" PROPERTIES TIMEOUT 3600 LABELS release)

# Users' programs, which see only the installed headers.
add_executable(posted_price ${PROJECT_SOURCE_DIR}/examples/posted_price/main.cpp)
add_executable(released_program released/program.cpp)
add_executable(full_program released/full_program.cpp)
foreach(program posted_price released_program full_program)
  target_link_libraries(${program} PRIVATE skybid::skybid skybid_flags)
  skybid_optimise(${program} -Og)
endforeach()
target_compile_definitions(skybid_tests PRIVATE SKYBID_EXAMPLE="$<TARGET_FILE:posted_price>" SKYBID_RELEASED_PROGRAM="$<TARGET_FILE:released_program>"
  SKYBID_SEALED_BID="$<TARGET_FILE:sealed_bid>")
add_dependencies(skybid_tests skybid sealed_bid posted_price released_program full_program)

foreach(way install fetch)
  add_test(NAME Package.${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.${way} PROPERTIES TIMEOUT 1800 LABELS release)
endforeach()

if(SKYBID_PYTHON)
  add_test(NAME Python COMMAND ${Python_EXECUTABLE} -m pytest -q WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Python PROPERTIES TIMEOUT 1200 ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

foreach(way cuda missing)
  add_test(NAME Configure.${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/configure_test.sh ${way} ${PROJECT_SOURCE_DIR})
endforeach()

add_library(skybid_fuzz_entry OBJECT fuzz/entry.cpp)
target_link_libraries(skybid_fuzz_entry PRIVATE skybid_flags)
if(SKYBID_SANITIZE MATCHES "fuzzer")
  add_executable(skybid_fuzz fuzz/readers.cpp)
  target_link_libraries(skybid_fuzz PRIVATE skybid_fuzz_entry skybid_core)
  target_link_options(skybid_fuzz PRIVATE -fsanitize=fuzzer)
endif()
