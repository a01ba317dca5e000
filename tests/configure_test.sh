#!/usr/bin/env bash
# Tries the build's choices against stand-ins for other machines.
# Usage: configure_test.sh cuda|missing SOURCE_FOLDER
set -euo pipefail
source=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

expect() {
  grep -qF -- "$1" said || { echo "expected '$1' in:"; cat said; exit 1; }
}

stand_in() {
  printf '#!/bin/sh\n%s\n' "$2" >"$1"
  chmod +x "$1"
}

choose() {
  stand_in nvidia-smi "$1"
  PATH=$work:$PATH cmake -P choose.cmake >said 2>&1
  expect "$2"
}

if [ "$1" = cuda ]; then
  cat >choose.cmake <<END
cmake_minimum_required(VERSION 3.22)
include("$source/cmake/CudaChoice.cmake")
skybid_check_nvcc(nvcc problem)
if(NOT problem)
  skybid_choose_architectures(nvcc architectures problem)
endif()
message("[\${architectures}] \${problem}")
END
  stand_in nvcc '[ "$1" != --list-gpu-arch ] || printf "compute_%s\n" 75 80 90 100 120 103'
  choose 'exit 9' '[75] '
  choose 'echo 9.0; echo 8.0; echo 9.0' '[90;80] '
  choose 'echo 8.9' '[80-virtual] '
  choose 'echo 13.0' '[120-virtual] '
  choose 'echo 6.1; echo 8.0' '[80] '
  choose 'echo 6.1' "[] this machine's GPU is sm_61, and with this nvcc skybid starts at sm_75"
  stand_in nvcc '[ "$1" != --list-gpu-arch ] || printf "compute_%s\n" 50 61 70 90'
  choose 'exit 9' '[70] '
  stand_in nvcc 'echo "Cuda compilation tools, release 11.8"'
  choose 'exit 9' '[] CUDA 11 has no C++20'
  stand_in nvcc 'echo "host_config.h:143: unsupported GNU version! gcc versions later than 13 are not supported!" >&2; exit 1'
  choose 'exit 9' '[] nvcc rejects the host compiler (unsupported GNU version); name one'
else
  mkdir modules
  printf 'Name: hwy\nDescription: too old\nVersion: 0.16.0\n' >modules/libhwy-contrib.pc
  ! PKG_CONFIG_PATH=$work/modules cmake -S "$source" -B build -DCMAKE_DISABLE_FIND_PACKAGE_{fmt,tomlplusplus}=ON >said 2>&1 || exit 1
  expect 'fmt 9.1 (libfmt-dev)'
  expect 'tomlplusplus 3.3 (libtomlplusplus-dev)'
  expect 'libhwy-contrib 1.0.3 (libhwy-dev)'
  test "$(grep -c -e 'CMake Error' -e '-dev)' said)" = 4
fi
