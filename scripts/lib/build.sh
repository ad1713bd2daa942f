# shellcheck shell=bash
# Keeps build/ up to date. Everything is said on stderr, since stdout may be carrying video.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build
# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"

# Folders are searched too: deleting a file changes its folder's time.
is_built() {
  [[ -x $build/starfx && -e $build/built &&
    -z $(find "$root"/{CMakeLists.txt,src,shaders,presets,scripts/cmake} -newer "$build/built" -print -quit) ]]
}

# build_target TARGET [CMAKE_OPTION...]
build_target() (
  local target=$1
  shift
  mkdir -p "$build"
  # Parallel runs in a fresh checkout must install and build once.
  exec 9>"$build/lock"
  flock 9
  require_packages build
  touch "$build/building"
  if [[ ! -e $build/build.ninja ]]; then
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DSTARFX_TESTS=OFF "$@" >&2
  elif (($#)); then
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" >&2
  fi
  cmake --build "$build" --parallel "$(nproc)" --target "$target" -- -k 0 >&2
  mv "$build/building" "$build/built"
)
