#!/usr/bin/env bash
# wine.sh BUILD APP_TESTS: runs the tests of a build for Windows under Wine, and has Linux's window tests drive its program.
# It needs a display with no other window on it.
set -euo pipefail
build=$1 app_tests=$2
export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
mkdir -p "$WINEPREFIX"
wineserver -p
trap 'wineserver -k' EXIT
wineboot -i 2>/dev/null

status=0
for name in geometry scene model tessellation edit io gpu; do
  wine "$build/tests/${name}_tests.exe" --gtest_brief=1 --gtest_filter='-*Corpus*' || status=1
done
# Left out: what stands in for a program with a shell script, and what compares a whole path as Linux spells it.
PATCHLAB_TEST_PROGRAM="wine '$build/patchlab.exe'" PATCHLAB_TEST_WINDOW=PatchLab "$app_tests" --gtest_brief=1 \
  --gtest_filter='Window.*:Modeller.*:CommandLine.*:Bench.*:Release*-*.ASlowFile*:*.BadInput*:*.DrawsNothingWhileIdle*' || status=1
exit $status
