"""Times the reading of STEP in this tree and in 1.1.0, and how it grows with the file and with the holes in a face."""

import gzip
import re
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from statistics import median
from typing import Iterable, NamedTuple

from trees import ROOT, WORK, release_tree

RELEASE = "29dd184"
ROUNDS = 3
MEGABYTE = 1_000_000
PROGRAM = ROOT / "build" / "patchlab"
SMALL_PICTURE = "render {file} --size 320x240 -o {folder}/a.png"


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the process, or of the helper if that is more


def released_program() -> Path:
    folder = WORK / f"program-{RELEASE}"
    options = ["-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release", "-DPATCHLAB_TESTS=OFF"]
    subprocess.run(["cmake", "-S", release_tree(RELEASE), "-B", folder, *options], stdout=sys.stderr, check=True)
    subprocess.run(["cmake", "--build", folder], stdout=sys.stderr, check=True)
    return folder / "patchlab"


def first_megabytes(files: list[Path], megabytes: int) -> list[bytes]:
    """The texts of the files in turn, and again from the first, until they are that long."""
    texts: list[bytes] = []
    for file in cycle(files):
        texts.append(gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes())
        if sum(map(len, texts)) >= megabytes * MEGABYTE:
            break
    return texts


def write_merged(texts: Iterable[bytes], path: Path) -> Path:
    """One STEP file with the entities of all, renumbered."""
    offset = 0
    with path.open("wb") as merged:
        for text in texts:
            header, data = re.split(rb"\bDATA\s*;", text, maxsplit=1)
            if offset == 0:
                merged.write(header + b"DATA;")
            merged.write(re.sub(rb"#(\d+)", lambda name: b"#%d" % (int(name[1]) + offset), data[: data.rindex(b"ENDSEC")]))
            offset += max(map(int, re.findall(rb"#(\d+)\s*=", data)))
        merged.write(b"ENDSEC;\nEND-ISO-10303-21;\n")
    return path


def cost_of(program: Path, command: str, file: Path) -> Cost:
    peak = file.parent / "peak"
    words = [word.format(file=file, folder=file.parent) for word in command.split()]
    start = time.monotonic()
    subprocess.run(["time", "-qf", "%M", "-o", peak, program, *words], check=True, capture_output=True)
    return Cost(time.monotonic() - start, int(peak.read_text()) / 1024)


def print_pair(title: str, command: str, runs: list[tuple[Path, Path]]) -> None:
    """Two runs, each of a program on a file, which take turns."""
    rounds = [[cost_of(program, command, file) for program, file in runs] for _ in range(ROUNDS)]
    first, second = (Cost(*map(median, zip(*costs))) for costs in zip(*rounds))
    print(f"| {title} | {first.seconds:.2f} | {second.seconds:.2f} | {second.seconds / first.seconds:.1f}x ", end="")
    print(f"| {first.megabytes:.0f} | {second.megabytes:.0f} | {second.megabytes / first.megabytes:.1f}x |", flush=True)


def main() -> None:
    files = [Path(name) for name in sys.argv[1:]]
    if not files:
        sys.exit("Name some STEP files, which may be gzipped.")
    release = released_program()
    print("| First and second | Seconds | Seconds | Ratio | MB | MB | Ratio |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parts = write_merged(first_megabytes(files, 30), folder / "parts.step")
        for title, command in (("`info`", "info {file}"), ("A picture", SMALL_PICTURE)):
            print_pair(f"{title} of 30 MB: now, and in 1.1.0", command, [(PROGRAM, parts), (release, parts)])

        texts = first_megabytes(files, 10)
        merged = [write_merged(texts * times, folder / f"{times}.step") for times in (1, 10)]
        sizes = " and ".join(f"{file.stat().st_size / MEGABYTE:.0f}" for file in merged)
        print_pair(f"`info` of {sizes} MB", "info {file}", [(PROGRAM, file) for file in merged])

        plates = [folder / f"{holes}.step" for holes in (400, 4000)]
        for plate in plates:
            subprocess.run([ROOT / "build" / "tests" / "occt_tool", "perforate", plate.stem, plate], check=True)
        for title, command in (
            ("`info`", "info {file}"),
            ("STL", "convert {file} {folder}/a.stl"),
            ("STEP", "convert {file} {folder}/a.step"),
        ):
            print_pair(f"{title} of a plate with 400 and 4,000 holes", command, [(PROGRAM, plate) for plate in plates])


if __name__ == "__main__":
    main()
