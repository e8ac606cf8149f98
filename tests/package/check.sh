#!/usr/bin/env bash
# check.sh installed|fetched SOURCE BUILD: uses PatchLab from another project, in one of the two ways.
set -euo pipefail
way=$1 source=$2 build=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

if [[ $way == installed ]]; then
  cmake --install "$build" --prefix "$work/first" >/dev/null
  mv first prefix # nothing may depend on where it was put
  for file in share/applications/patchlab.desktop share/icons/hicolor/scalable/apps/patchlab.svg share/man/man1/patchlab.1; do
    test -s "prefix/$file"
  done
  prefix/bin/patchlab render prefix/share/patchlab/samples/teapot.json --size 64x64 -o teapot.png
  test -s teapot.png
  if grep -rlF "$source" prefix/include prefix/lib*/cmake; then
    echo "these installed files refer to the source tree" >&2
    exit 1
  fi
  option=-DCMAKE_PREFIX_PATH=$work/prefix
else
  # A repository of the files as they are now, committed or not.
  mkdir origin
  cp -r "$source"/{CMakeLists.txt,engine,assets} origin
  git -C origin init -q -b main
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.invalid commit -q -m "Copy the engine"
  option=-DPATCHLAB_URL=file://$work/origin
fi

cmake -S "$source/tests/package" -B user -G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 "$option" >/dev/null
cmake --build user --target evaluate released released_1_1
user/released "$source/tests/io/fixtures" | diff "$source/tests/release/program.txt" -
user/released_1_1 "$source/tests/release/1.1/saved" | diff "$source/tests/release/1.1/program.txt" -
# At profile parameter 1/2 the half revolution has radius 2.1875 and height 0.1875.
test "$(user/evaluate "$source/assets/half-revolution.json")" = "0.0000 0.1875 2.1875"
if ldd user/evaluate | grep -E 'libE?GL|glfw|libX'; then
  echo "the engine links a graphics library" >&2
  exit 1
fi
