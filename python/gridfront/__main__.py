"""Starts the gridfront command, which is a compiled program inside the package."""

import os
import signal
import sys
from pathlib import Path

from gridfront import _core


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that.
    os.execv(Path(_core.__file__).parent / "bin" / "gridfront", ["gridfront", *sys.argv[1:]])


if __name__ == "__main__":
    main()
