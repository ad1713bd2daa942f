# shellcheck shell=bash
# The Debian packages that each job needs, and how they are installed.

declare -A packages=(
  [build]="g++ cmake ninja-build pkgconf python3-glad libegl-dev libegl-mesa0 libgl1-mesa-dri
    libavcodec-dev libavfilter-dev libavformat-dev libswresample-dev libswscale-dev libzimg-dev libdeflate-dev
    liblcms2-dev libxxhash-dev libcli11-dev libfmt-dev libmuparser-dev libtomlplusplus-dev nlohmann-json3-dev
    glslang-dev glslang-tools spirv-headers spirv-tools libspirv-cross-c-shared-dev llvm-15-dev"
  [test]="doctest-dev libwebp-dev ffmpeg chromium libxml2-utils procps"
  [slurm]="slurmctld slurmd slurm-client iproute2"
  [lint]="clang-format clang-tidy shellcheck python3 mypy flake8"
  [coverage]="gcovr"
  [fuzz]="clang libclang-rt-dev"
  [bench]="python3 ffmpeg"
  [package]="dpkg-dev file"
  [gallery]="python3 imagemagick fonts-dejavu-core"
)

# require_packages JOB: installs what JOB lacks. Without apt it can only say what is needed.
require_packages() {
  local wanted package missing=() as_root=()
  read -ra wanted <<<"${packages[$1]//$'\n'/ }"
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "starfx: this system has no apt. Install its equivalents of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "starfx: packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 3
    fi
    as_root=(sudo)
  fi
  echo "starfx: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}
