#!/usr/bin/env bash
# Installs what is missing, and builds build/skybid.
#   ./build.sh          only that
#   ./build.sh run      then runs the headline scenario; further arguments go to `skybid run`
#   ./build.sh test     then runs the tests, but for the slowest, which .ci/release runs
#   ./build.sh bench    then runs the benchmarks and the scaling experiment; RELEASE names a commit to time beside it
#   ./build.sh libraries  builds nothing, and installs what `pip install .` needs
set -euo pipefail
cd "$(dirname "$0")"

program=(g++ cmake ninja-build ccache pkg-config librandom123-dev libtbb-dev libhwy-dev libeigen3-dev coinor-libcbc-dev
  libbz2-dev liblapack-dev libboost-dev libsodium-dev libcli11-dev libtomlplusplus-dev nlohmann-json3-dev libfmt-dev
  libcsv-dev zlib1g-dev libexpat1-dev libhowardhinnant-date-dev libgeographiclib-dev libopenmpi-dev openmpi-bin)
python=(python3-dev python3-venv)
testing=(libgtest-dev libgmock-dev librapidcheck-dev libbenchmark-dev librsvg2-bin fonts-liberation git file dpkg-dev octave)
peers=(liblemon-dev libpagmo-dev libboost-serialization-dev)
linting=(clang-format clang-tidy)
releasing=(clang libclang-rt-dev debootstrap iproute2 slurmctld slurmd slurm-client slurm-wlm-basic-plugins libpmix-dev munge
  texlive-latex-base texlive-latex-recommended texlive-fonts-recommended texlive-pictures texlive-publishers)
# Ubuntu has Chromium only as a snap; the browser tests say so and skip.
grep -qs '^ID=ubuntu' /etc/os-release || testing+=(chromium)

install() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed. The build needs the like of: $*" >&2
    return
  fi
  local missing=() package sudo=()
  for package; do
    dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  echo "Installing${sudo:+ through sudo}: ${missing[*]}" >&2
  if ! { "${sudo[@]}" apt-get update -qq &&
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"; } >&2; then
    echo "These packages could not be installed: ${missing[*]}" >&2
    echo "The names are Debian 12's. Without root, or on an older system, see docs/installing.md." >&2
    exit 1
  fi
}

options=()

build() {
  local generator=()
  [ -e build/CMakeCache.txt ] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  cmake -S . -B build "${generator[@]}" "${options[@]}" --log-level=WARNING >&2
  cmake --build build -j "$(nproc)" --target "$@" >&2
}

# Installs lists of Python packages in build/venv.
python_packages() {
  install "${python[@]}"
  [ -x build/venv/bin/pip ] || /usr/bin/python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check "${@/#/--requirement=}"
}

# Has the build make the Python package too, in build/python.
with_python() {
  python_packages "$@"
  options=(-DSKYBID_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")
}

# Builds the program of an earlier commit, and prints its path.
build_commit() {
  local folder
  folder=build/commit-$(git rev-parse --short "$1")
  [ -d "$folder" ] || { mkdir -p "$folder" && git archive "$1" | tar -x -C "$folder"; }
  cmake -S "$folder" -B "$folder/build" -DCMAKE_BUILD_TYPE=Release -DSKYBID_CUDA=OFF -DSKYBID_TESTS=OFF --log-level=WARNING >&2 &&
    cmake --build "$folder/build" -j "$(nproc)" --target skybid >&2 && echo "$folder/build/skybid"
}

action=${1:-program}
[ $# = 0 ] || shift
case $action in
  program) install "${program[@]}" && build skybid ;;
  run)
    install "${program[@]}"
    build skybid
    exec build/skybid run double_auction/headline "$@"
    ;;
  test)
    install "${program[@]}" "${testing[@]}"
    with_python tests/python/requirements.txt
    build all
    exec ctest --test-dir build -j "$(nproc)" --output-on-failure --no-tests=error -LE release "$@"
    ;;
  bench)
    install "${program[@]}" "${testing[@]}" "${peers[@]}"
    with_python tests/python/requirements.txt bench/python/requirements.txt
    options+=(-DSKYBID_ASSERTIONS=OFF) # .ci/run leaves them on in this folder.
    build skybid skybid_bench skybid_scaling skybid_assign skybid_python
    release=${RELEASE:+$(build_commit "$RELEASE")}
    PYTHONPATH=build/python build/venv/bin/python bench/python/compare.py build ${release:+--release "$release"}
    build/skybid_bench --benchmark_min_time=0.05 --benchmark_enable_random_interleaving "$@"
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
      mpirun -n 2 --oversubscribe --bind-to none build/skybid_scaling double_auction results/scaling
    ;;
  packages)
    [ "${1:-}" = release ] || releasing=()
    install "${program[@]}" "${testing[@]}" "${peers[@]}" "${linting[@]}" "${releasing[@]}"
    ;;
  libraries) install "${program[@]}" "${python[@]}" ;;
  python) python_packages "$@" ;;
  *)
    echo "usage: ./build.sh [run | test | bench | libraries | packages [release] | python REQUIREMENTS]" >&2
    exit 2
    ;;
esac
