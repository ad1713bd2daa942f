# shellcheck shell=bash
# Minimal Debian systems in folders, for scripts/test-systems. They take root, and are kept between runs.

# shellcheck source=scripts/lib/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/build.sh"
roots=${STARFX_ROOTS:-$build/roots}

# make_bare_root SUITE: SUITE-bare, in which nothing is ever installed. STARFX_MIRROR overrides debootstrap's mirror.
make_bare_root() {
  local folder=$roots/$1-bare
  [[ -d $folder ]] && return
  mkdir -p "$roots"
  rm -rf "$folder.new"
  debootstrap --variant=minbase "$1" "$folder.new" ${STARFX_MIRROR:+"$STARFX_MIRROR"} >"$roots/$1.log"
  mv "$folder.new" "$folder"
}

# make_source_root SUITE: SUITE, which starts bare, with the checkout's files in /starfx.
make_source_root() {
  local folder=$roots/$1 file
  make_bare_root "$1"
  [[ -d $folder ]] || cp -a "$folder-bare" "$folder"
  mkdir -p "$folder/starfx"
  # Files keep their times, so that an earlier build there stays useful.
  find "$folder/starfx" -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
  git -C "$root" ls-files -z --cached --others --exclude-standard | while IFS= read -r -d '' file; do
    [[ ! -e $root/$file ]] || printf '%s\0' "$file"
  done | tar -C "$root" --null -T - -c | tar -C "$folder/starfx" -x
}

# in_root NAME COMMAND: runs a line of bash there, with a clean environment. Its mounts end with it.
in_root() {
  # shellcheck disable=SC2016  # the variables are the inner shell's
  unshare --mount bash -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"; mount --rbind /sys "$1/sys"
    exec chroot "$1" env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8 bash -euc "$2"' \
    bash "$roots/$1" "$2"
}
