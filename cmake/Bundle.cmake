# Copies the shared libraries that `module` needs into the wheel, with their licences. It leaves out the C and C++
# runtimes, which NumPy needs of the system too.
file(GET_RUNTIME_DEPENDENCIES MODULES ${module} RESOLVED_DEPENDENCIES_VAR libraries
  PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(c|m|mvec|dl|rt|pthread|gcc_s|stdc\\+\\+|z)\\.so")
set(folder $ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/skybid/libraries)
file(MAKE_DIRECTORY ${folder}/licences)
foreach(library IN LISTS libraries)
  get_filename_component(name ${library} NAME)
  file(REAL_PATH ${library} file)
  file(COPY_FILE ${file} ${folder}/${name})

  get_filename_component(file_name ${file} NAME)
  execute_process(COMMAND dpkg-query -S */${file_name} OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX MATCH "^[^:]+" package "${owner}")
  if(package AND EXISTS /usr/share/doc/${package}/copyright)
    file(COPY_FILE /usr/share/doc/${package}/copyright ${folder}/licences/${package})
  else()
    message(WARNING "skybid: no licence was found for ${name}; add it before you pass this wheel on")
  endif()
endforeach()

# Debian's files refer to these for the full texts.
file(GLOB common_texts /usr/share/common-licenses/Apache-2.0 /usr/share/common-licenses/*GPL-[23]*)
file(COPY ${common_texts} DESTINATION ${folder}/licences/common-licenses)
