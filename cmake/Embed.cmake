# Writes a source file that holds every file under `folder`, for host/io/shipped.hpp.
function(skybid_embed folder output)
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*)
  list(SORT names COMPARE NATURAL)
  set(entries "")
  foreach(name IN LISTS names)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
    file(READ ${folder}/${name} text)
    string(APPEND entries "{\"${name}\", R\"shipped(${text})shipped\"},\n")
  endforeach()
  file(WRITE ${output}.new "#include \"host/io/shipped.hpp\"
std::span<const skybid::ShippedFile> skybid::shipped_files() {
static constexpr ShippedFile files[] = {\n${entries}};
return files;
}
")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
endfunction()
