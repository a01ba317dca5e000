#!/usr/bin/env bash
# Uses skybid as an outside project would, in a folder far from the checkout.
# Usage: package_test.sh install|fetch SOURCE_FOLDER BUILD_FOLDER
set -euo pipefail
source=$2 build=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$source/examples/posted_price" project

run_example() {
  cmake -S project -B outside "$@" >configure.log
  cmake --build outside -j "$(nproc)" --target posted_price >build.log 2>&1 || { tail -n 30 build.log; exit 1; }
  outside/posted_price run double_auction/headline --trials 200 --backend cpu --out own >table.txt
  grep -q '^20,posted,social_welfare,200,' own/summary.csv
  grep -q posted own/report.html
}

if [ "$1" = install ]; then
  cpack --config "$build/CPackConfig.cmake" -B packages >cpack.log
  mkdir prefix && tar -xzf packages/*.tar.gz -C prefix --strip-components=1
  dpkg-deb --field packages/*.deb Depends | grep -q libtbb
  dpkg-deb --contents packages/*.deb | grep -c 'usr/bin/skybid$' >/dev/null
  for file in share/man/man1/skybid.1 share/skybid/scenarios/double_auction/headline.toml include/skybid/program.hpp; do
    test -s "prefix/$file"
  done
  prefix/bin/skybid run double_auction/headline --trials 200 --backend cpu --out packaged --quiet
  run_example -DCMAKE_PREFIX_PATH="$work/prefix"
  # A scheme of one's own changes nothing about the others.
  grep -v ',posted,' own/summary.csv | cmp - packaged/summary.csv

  . prefix/share/bash-completion/completions/skybid
  COMP_WORDS=(skybid run double_auction/head) COMP_CWORD=2
  _skybid prefix/bin/skybid double_auction/head run
  test "${COMPREPLY[*]}" = double_auction/headline
  COMP_WORDS=(skybid ledger verify --hea) COMP_CWORD=3
  _skybid prefix/bin/skybid --hea verify
  test "${COMPREPLY[*]}" = --head
else
  mkdir origin
  cp -r "$source"/{CMakeLists.txt,cmake,include,kernels,host,scenarios} origin
  git -C origin init -q -b main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.invalid commit -qm "The sources under test"
  # With paths made relative, ccache knows these files from the last time.
  export CCACHE_BASEDIR=$work CCACHE_NOHASHDIR=1
  run_example -DSKYBID_GIT="file://$work/origin" -DSKYBID_CUDA=OFF -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-O0
fi
