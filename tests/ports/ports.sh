#!/usr/bin/env bash
# ports.sh [PORT...]: builds and tests this tree in folders that hold other releases of Debian. It needs root. The folders
# stay in build-ports/, so a second run builds only what has changed.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
((EUID == 0)) || exec sudo "$0" "$@"
declare -A suites=([debian13]=trixie [zink]=trixie [weston]=trixie [unstable]=unstable [libc++]=unstable)
(($#)) || set -- debian13 zink weston unstable libc++

failed=()
for port in "$@"; do
  folder=$root/build-ports/${suites[$port]:?is no port; they are: ${!suites[*]}}
  if [[ ! -x $folder/usr/bin/apt-get ]]; then
    # Whether a dated mirror will do is as this system has it.
    mmdebstrap --variant=apt --dpkgopt=force-unsafe-io --aptopt="$(apt-config dump Acquire::Check-Valid-Until)" "${suites[$port]}" "$folder"
  fi
  mkdir -p "$folder/patchlab" "$folder/sources"
  find "$folder/patchlab" -mindepth 1 -maxdepth 1 ! -name 'build*' -exec rm -r {} +
  git -C "$root" ls-files -z --cached --others --exclude-standard | tar -C "$root" --null --ignore-failed-read -cT - | tar -C "$folder/patchlab" -x
  [[ $port != libc++ ]] || "$root/tests/ports/sources.sh" "$root/build-ports/sources"
  mkdir -p "$root/build-ports/sources"
  # The mounts end with their namespace, so removing build-ports/ can never reach beyond it.
  unshare --mount bash -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"; mount --bind "$2" "$1/sources"
    exec chroot "$1" env -u DISPLAY -u WAYLAND_DISPLAY LC_ALL=C.UTF-8 CI=1 /patchlab/tests/ports/inside.sh "$3"' \
    - "$folder" "$root/build-ports/sources" "$port" || failed+=("$port")
done
echo "ports: $(($# - ${#failed[@]})) passed, ${#failed[@]} failed ${failed[*]}"
((${#failed[@]} == 0))
