find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

# In nanobind's split mode, one build serves every Python from 3.10 on.
file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
nanobind_add_module(skybid_python NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS BACKEND_MODULE nanobind_backend ${binding_sources})
target_link_libraries(skybid_python PRIVATE skybid_core)
target_link_options(skybid_python PRIVATE LINKER:--exclude-libs,ALL)
skybid_unite(skybid_python binding ${binding_sources})
skybid_optimise(skybid_python -O1)

# The build folder holds a package that can be imported, with links to the sources.
set(package ${CMAKE_CURRENT_BINARY_DIR}/skybid)
set_target_properties(skybid_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/skybid skybid/*.py)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/skybid/${module} ${package}/${module} SYMBOLIC)
endforeach()

if(SKBUILD)
  # The older kind of search path also holds for the libraries that these libraries need.
  target_link_options(skybid_python PRIVATE LINKER:--disable-new-dtags)
  set_target_properties(skybid_python PROPERTIES INSTALL_RPATH $ORIGIN/libraries)
  install(TARGETS skybid_python DESTINATION skybid)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_SOURCE_DIR}/matlab DESTINATION skybid)
  install(CODE "set(module \"$<TARGET_FILE:skybid_python>\")")
  install(SCRIPT ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake)
endif()
