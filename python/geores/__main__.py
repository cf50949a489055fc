"""Runs the program that came with the package, as the command `geores`."""

import os
import subprocess
import sys

from ._server import program


def main() -> None:
    command = [program(), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
