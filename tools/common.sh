# Shared by tools/run, tools/test and .ci/run. Messages go to standard error, leaving the output to mote.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

engine_packages=(g++ make cmake mpich libmpich-dev libtrilinos-kokkos-dev libfmt-dev libhwy-dev zlib1g-dev
  libfftw3-dev libopenblas-serial-dev libpng-dev libjpeg-dev)
# shellcheck disable=SC2034
test_packages=(catch2 librandom123-dev python3 python3-matplotlib)

# Installs those of the named Debian packages that are missing. Other systems are only told about them.
need_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [[ -e $build/mote ]] || echo "This is not Debian, so nothing is installed. mote needs what Debian calls: $*" >&2
    return 0
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    echo "$output" >&2
    return 1
  }
}

configure() {
  quietly cmake -S "$root" -B "$build"
}

build_targets() {
  [[ -e $build/Makefile || -e $build/build.ninja ]] || configure
  [[ -e $build/${!#} ]] || echo "Building $* in $build; the first time takes a few minutes." >&2
  quietly cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}" --target "$@"
}

# Becomes a python3 that can import tools/plotting, with the given arguments. Installs Debian's if there is none.
exec_plotting_python() {
  # -P keeps the user's own scripts from shadowing modules, and turns away any Python before 3.11.
  local python=python3 probe=(-P -c 'import numpy, matplotlib')
  if ! "$python" "${probe[@]}" 2>/dev/null; then
    python=/usr/bin/python3
    "$python" "${probe[@]}" 2>/dev/null || {
      need_packages python3-matplotlib
      "$python" "${probe[@]}" 2>/dev/null
    } || {
      echo "Plotting needs Python 3.11 or later with numpy and matplotlib." >&2
      return 1
    }
  fi
  PYTHONPATH=$root/tools${PYTHONPATH:+:$PYTHONPATH} exec "$python" -P "$@"
}
