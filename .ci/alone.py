"""Compiles each source, and each header that no source opens with, alone. The unity build would hide a missing include."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lint import ROOT, WINDOWS, Command, code_files, header_flags, passes


def is_checked_by_its_source(header: Path) -> bool:
    source = header.with_suffix(".cpp")
    lines = source.read_text().splitlines() if source.exists() else []
    return next((line for line in lines if line.startswith("#include")), "").endswith(f'{header.name}"')


def main() -> int:
    flags = ["-std=c++20", "-fsyntax-only", "-w", f"-I{ROOT / 'tests'}", *header_flags()]
    files = code_files(".cpp") + [header for header in code_files(".h") if not is_checked_by_its_source(header)]
    commands: list[Command] = [
        ["x86_64-w64-mingw32-g++-posix" if file.parent == WINDOWS else "c++", *flags, "-x", "c++", str(file)]
        for file in files
        if not sys.argv[1:] or str(file.relative_to(ROOT)).startswith(tuple(sys.argv[1:]))
    ]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(passes, commands)).count(False)
    print(f"alone: {len(commands) - failures} of {len(commands)} files compile")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
