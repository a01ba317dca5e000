# Most of a file's compile time goes to the standard library's headers and templates, and most of the rest to the
# optimiser. So related files are compiled together, and only those that a trial runs through get -O3.

# Compiles these sources of a target as one.
function(skybid_unite target group)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SKYBID_UNITY} UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()

function(skybid_optimise target level)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${level}>)
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} kernels/*.cpp host/*.cpp)
list(FILTER sources EXCLUDE REGEX "^host/cli/(main|program)\\.cpp$")

# Gives a target those of the remaining sources that match, as one group.
macro(skybid_take target group pattern)
  set(taken ${sources})
  list(FILTER taken INCLUDE REGEX "${pattern}")
  list(FILTER sources EXCLUDE REGEX "${pattern}")
  target_sources(${target} PRIVATE ${taken})
  skybid_unite(${target} ${group} ${taken})
endmacro()

# Cold code runs once for a command or a point, warm code for each row or block, and hot code within a trial.
foreach(heat cold warm hot)
  add_library(skybid_${heat} STATIC)
  target_link_libraries(skybid_${heat} PRIVATE skybid_flags skybid_dependencies)
endforeach()
skybid_optimise(skybid_cold -Og)
skybid_optimise(skybid_warm -O2)

if(SKYBID_WITH_CUDA)
  file(GLOB_RECURSE cuda_sources CONFIGURE_DEPENDS kernels/*.cu)
  if(SKYBID_UNITY)
    # CMake unites only C and C++.
    list(TRANSFORM cuda_sources REPLACE "(.+)" "#include \"\\1\"\n")
    string(JOIN "" includes ${cuda_sources})
    set(cuda_sources ${PROJECT_BINARY_DIR}/kernels.cu)
    file(CONFIGURE OUTPUT ${cuda_sources} CONTENT "${includes}")
  endif()
  add_library(skybid_cuda STATIC ${cuda_sources})
  target_link_libraries(skybid_cuda PRIVATE skybid_flags skybid_dependencies)
  set(cuda_library skybid_cuda)
endif()

skybid_embed(${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_BINARY_DIR}/shipped_files.cpp)
target_sources(skybid_cold PRIVATE ${PROJECT_BINARY_DIR}/shipped_files.cpp)
skybid_take(skybid_cold commands "^host/(claims|cli|report|study)/")
skybid_take(skybid_cold set_up "^host/io/(audit_table|folder_choice|model_description|overrides|run_folder|run_record|scenario_file|toml)\\.")
skybid_take(skybid_cold set_up "^host/engine/(cluster|execute|figure_request|hardware|identity|kernel_check|one_market|ranks|scenario)\\.")
skybid_take(skybid_cold set_up "^host/models/.*/(community|parameters|pictures)\\.|^host/stats/intervals")
skybid_take(skybid_cold set_up "^host/models/catalogue")

# Its time goes to the solvers' libraries.
skybid_take(skybid_warm alternation "/mission_planning/alternation/")

# Highway has this file include itself.
skybid_take(skybid_hot random "^kernels/core/random_rows")
skybid_take(skybid_hot double_auction "^host/(engine/matcher|ledger/consensus|stats/|engine/tally_builder)")
file(GLOB models RELATIVE ${PROJECT_SOURCE_DIR}/host/models host/models/*)
list(FILTER models EXCLUDE REGEX "^catalogue")
foreach(model IN LISTS models)
  skybid_take(skybid_hot ${model} "^host/models/${model}/")
endforeach()

skybid_take(skybid_warm engine "^host/(engine|ledger)/")
skybid_take(skybid_warm engine "^host/external/")
skybid_take(skybid_warm base "^host/(base|shrink)/|^kernels/")
skybid_take(skybid_warm data_files "^host/io/(table/|formats/|data_files)")
skybid_take(skybid_warm readers ".")

# Everything but the entry point. Of a template that several files hold, the linker keeps the first copy, so the best
# optimised come first.
add_library(skybid_core INTERFACE)
target_link_libraries(skybid_core INTERFACE
  -Wl,--whole-archive skybid_hot skybid_warm skybid_cold ${cuda_library} -Wl,--no-whole-archive skybid_flags skybid_dependencies)
