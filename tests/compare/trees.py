"""Builds the programs of this folder against this tree, and against a release from the history."""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK = ROOT / "build" / "against-release"


def built(program: str, name: str, tree: Path) -> Path:
    options = ["-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_UNITY_BUILD=ON", f"-DPATCHLAB_TREE={tree}"]
    folder = str(WORK / name)
    for command in (["cmake", "-S", str(HERE), "-B", folder, *options], ["cmake", "--build", folder, "-t", program]):
        subprocess.run(command, stdout=sys.stderr, check=True)
    return WORK / name / program


def release_tree(commit: str) -> Path:
    tree = WORK / f"source-{commit}"
    if not (tree / "CMakeLists.txt").exists():
        archive = subprocess.run(["git", "-C", str(ROOT), "archive", commit], stdout=subprocess.PIPE, check=True).stdout
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", str(tree)], input=archive, check=True)
    return tree


def old_and_new(program: str, commit: str) -> list[Path]:
    return [built(program, commit, release_tree(commit)), built(program, "new", ROOT)]
