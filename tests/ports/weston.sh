#!/usr/bin/env bash
# weston.sh SCALE SHELL COMMAND...: runs the command with Weston as its only display. Weston is a window on the X11 display,
# which must be 1280x720 times the scale. Its kiosk shell puts each window at the corner, where tests can find it.
set -euo pipefail
scale=$1 shell=$2
XDG_RUNTIME_DIR=$(mktemp -d)
export XDG_RUNTIME_DIR
[[ $shell != kiosk ]] || export LIBDECOR_PLUGIN_DIR=$XDG_RUNTIME_DIR # no title bar, which would shift the window
weston --no-config --backend=x11 --renderer=pixman --shell="$shell" --width=1280 --height=720 --scale="$scale" --socket=test \
  --log="$XDG_RUNTIME_DIR/log" &
weston=$!
trap 'kill $weston; rm -rf "$XDG_RUNTIME_DIR"' EXIT
until [[ -S $XDG_RUNTIME_DIR/test ]]; do kill -0 $weston && sleep 0.1; done
WAYLAND_DISPLAY=test XDG_SESSION_TYPE=wayland PATCHLAB_TEST_WINDOW=Weston PATCHLAB_TEST_SCALE=$scale "${@:3}"
