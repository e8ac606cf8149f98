"""Compiles each source, and each header that no source opens with, alone. The unity build would hide a missing include."""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from lint import ROOT, WINDOWS, Command, code_files, header_flags, passes

# Most of the time goes on these, so they are precompiled. A file gets the first that it includes anyway, which hides nothing.
COMMON_HEADERS = tuple(
    ROOT / name
    for name in (
        "tests/support/shapes.h",
        "app/state/files.h",
        "engine/render/frame.h",
        "engine/model/model.h",
        "engine/scene/internal_scene.h",
        "engine/geometry/patch.h",
        "engine/geometry/vector.h",
    )
)


@cache
def included_by(file: Path) -> frozenset[Path]:
    """The project's headers, at any depth."""
    found: set[Path] = set()
    for name in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE):
        places = (file.parent / name, ROOT / name, ROOT / "tests" / name, ROOT / "engine" / name.removeprefix("patchlab/"))
        if header := next((place.resolve() for place in places if place.is_file()), None):
            found |= {header, *included_by(header)}
    return frozenset(found)


def is_checked_by_its_source(header: Path) -> bool:
    source = header.with_suffix(".cpp")
    lines = source.read_text().splitlines() if source.exists() else []
    return next((line for line in lines if line.startswith("#include")), "").endswith(f'{header.name}"')


def common_header_of(file: Path) -> Path | None:
    """A source that is its header's check may be given only what that header includes."""
    header = file.with_suffix(".h")
    checks_header = file != header and header.exists() and is_checked_by_its_source(header)
    included = {header, *included_by(header)} if checks_header else included_by(file)
    return next((common for common in COMMON_HEADERS if common in included), None)


def main() -> int:
    flags = ["-std=c++20", "-w", f"-I{ROOT / 'tests'}", *header_flags()]
    files = code_files(".cpp") + [header for header in code_files(".h") if not is_checked_by_its_source(header)]
    files = [file for file in files if not sys.argv[1:] or str(file.relative_to(ROOT)).startswith(tuple(sys.argv[1:]))]
    with TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        stubs = {common: Path(folder) / common.name for common in map(common_header_of, files) if common}
        for common, stub in stubs.items():
            stub.write_text(f'#include "{common}"\n')

        def command_for(file: Path) -> Command:
            if file.parent == WINDOWS:
                return ["x86_64-w64-mingw32-g++-posix", *flags, "-fsyntax-only", "-x", "c++", str(file)]
            common = common_header_of(file)
            return ["c++", *flags, *(["-include", str(stubs[common])] if common else []), "-fsyntax-only", "-x", "c++", str(file)]

        if not all(list(pool.map(passes, (["c++", *flags, "-x", "c++-header", str(stub)] for stub in stubs.values())))):
            return 1
        failures = list(pool.map(passes, map(command_for, files))).count(False)
    print(f"alone: {len(files) - failures} of {len(files)} files compile")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
