"""Times the area and the volume of each named file in this tree and in 1.1.0. The two take turns."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from trees import ROOT, old_and_new

RELEASE = "29dd184"
ROUNDS = 7


def row(programs: list[Path], file: str, folder: Path) -> str:
    # With a copy for each use, as 1.1.0 has it, so that no time is saved by measuring a part once.
    subprocess.run([ROOT / "build" / "patchlab", "convert", file, folder / "parts.json"], check=True, capture_output=True)
    subprocess.run([programs[1], folder / "parts.json", folder / "flat.json"], check=True)
    costs: list[list[list[float]]] = [[], []]
    for _ in range(ROUNDS):
        for program, found in zip(programs, costs):
            said = subprocess.run([program, folder / "flat.json"], input="\n\n", text=True, check=True, capture_output=True)
            found.append([float(word) for word in said.stdout.splitlines()[1].split()])
    (old_cpu, old_wall, old_area), (cpu, wall, area) = ([median(column) for column in zip(*found)] for found in costs)
    ratios = f"{old_wall / wall:.1f}x | {old_cpu / cpu:.1f}x"
    return f"| {Path(file).name} | {wall:.1f} | {old_wall:.1f} | {ratios} | {abs(area / old_area - 1):.0e} |"


def main() -> None:
    programs = old_and_new("measures", RELEASE)
    print("| File | ms | 1.1.0's | Ratio | Ratio of CPU times | The areas differ by |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for file in sys.argv[1:] or ["sample:flange"]:
            print(row(programs, file, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
