"""run_glad.py GLAD JINJA MARKUPSAFE ARGUMENTS...: runs glad from those three source folders, with nothing installed."""

import importlib
import runpy
import sys


def main() -> None:
    glad, jinja, markupsafe = sys.argv[1:4]
    del sys.argv[1:4]
    sys.path[:0] = [glad, f"{jinja}/src", f"{markupsafe}/src"]
    # Before Python 3.10, which is what macOS has, its search for plug-ins fails when there are none.
    setattr(importlib.import_module("glad.plugin"), "entry_points", lambda group: [])
    runpy.run_module("glad", run_name="__main__")


if __name__ == "__main__":
    main()
