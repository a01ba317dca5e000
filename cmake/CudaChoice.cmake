# Decides whether this machine can build the CUDA back end, and for which GPUs. It needs no project, so that tests can
# run it as a script.

# Why an nvcc cannot build skybid; empty if it can.
function(skybid_check_nvcc nvcc result)
  execute_process(COMMAND ${nvcc} --version OUTPUT_VARIABLE banner ERROR_QUIET)
  if(banner MATCHES "release ([0-9]+)" AND CMAKE_MATCH_1 LESS 12)
    set(${result} "CUDA ${CMAKE_MATCH_1} has no C++20; install CUDA 12 or newer" PARENT_SCOPE)
    return()
  endif()
  if(DEFINED ENV{CUDAHOSTCXX})
    set(host -ccbin $ENV{CUDAHOSTCXX})
  elseif(CMAKE_CUDA_HOST_COMPILER)
    set(host -ccbin ${CMAKE_CUDA_HOST_COMPILER})
  endif()
  separate_arguments(flags NATIVE_COMMAND "$ENV{CUDAFLAGS} ${CMAKE_CUDA_FLAGS}")
  set(probe ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/probe.cu)
  file(WRITE ${probe} "#include <span>\n__global__ void probe(std::span<int>) {}\n")
  execute_process(COMMAND ${nvcc} ${host} ${flags} -std=c++20 -c ${probe} -o ${probe}.o
    RESULT_VARIABLE status OUTPUT_VARIABLE said ERROR_VARIABLE said)
  set(${result} "" PARENT_SCOPE)
  if(NOT status EQUAL 0)
    string(REGEX MATCH "(unsupported|error|fatal)[^\n!]*" cause "${said}\nerror: ${status}")
    set(${result} "nvcc rejects the host compiler (${cause}); name one that it supports in CUDAHOSTCXX" PARENT_SCOPE)
  endif()
endfunction()

# Each architecture adds its own compile time, so only the local GPUs' are built. PTX also runs on every later GPU, which
# serves one that nvcc does not know, and a machine without any. It gives a problem instead if no local GPU can be served.
function(skybid_choose_architectures nvcc result problem)
  execute_process(COMMAND ${nvcc} --list-gpu-arch OUTPUT_VARIABLE listed)
  string(REGEX MATCHALL "[0-9]+" known "${listed}")
  list(FILTER known EXCLUDE REGEX "^[1-6].$")  # The kernels need Volta.
  list(SORT known COMPARE NATURAL)
  list(GET known 0 oldest)

  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    RESULT_VARIABLE status OUTPUT_VARIABLE listed ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" capabilities "${listed}")
  if(NOT status EQUAL 0 OR NOT capabilities)
    set(${result} ${oldest} PARENT_SCOPE)
    return()
  endif()
  set(chosen "")
  foreach(capability IN LISTS capabilities)
    string(REPLACE "." "" gpu ${capability})
    set(nearest "")
    foreach(architecture IN LISTS known)
      if(architecture EQUAL gpu)
        set(nearest ${architecture})
      elseif(architecture LESS gpu)
        set(nearest ${architecture}-virtual)
      endif()
    endforeach()
    list(APPEND chosen ${nearest})
  endforeach()
  list(REMOVE_DUPLICATES chosen)
  set(${result} "${chosen}" PARENT_SCOPE)
  if(NOT chosen)
    set(${problem} "this machine's GPU is sm_${gpu}, and with this nvcc skybid starts at sm_${oldest}; to build for other \
machines, set CUDAARCHS=${oldest}" PARENT_SCOPE)
  endif()
endfunction()
