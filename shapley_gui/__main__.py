"""`shapley-gui [FILE]` and `python -m shapley_gui`."""

import argparse
import sys
from pathlib import Path

from shapley_gui.ui.preflight import obstacle, tell_without_qt
from shapley_gui.version import __version__


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="shapley-gui", description="Find out who holds a network together."
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a network or a project")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    arguments = parser.parse_args()
    if message := obstacle():
        tell_without_qt(message)
        return 1
    from shapley_gui.ui.app import run  # Imports Qt, which is safe only now.

    return run(arguments.file)


if __name__ == "__main__":
    sys.exit(main())
