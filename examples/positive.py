#!/usr/bin/env python3
"""Print the solutions of a system whose coordinates are all positive: positive.py FILE"""

import json
import subprocess
import sys
from fractions import Fraction

Interval = tuple[Fraction, Fraction]


def real_solutions(system: str) -> list[dict[str, Interval]]:
    """For each real solution, an exact interval around each of its coordinates."""
    command = ["geores", "solve", "-", "--json"]
    done = subprocess.run(command, input=system, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    answer = json.loads(done.stdout)
    if answer["dimension"] > 0 or answer["characteristic"] > 0:
        raise ValueError("expected finitely many solutions over the rationals")
    return [
        {name: (Fraction(x["re"][0]), Fraction(x["re"][1])) for name, x in zip(answer["variables"], root["box"])}
        for root in answer["roots"]
    ]


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        solutions = real_solutions(file.read())
    for solution in solutions:
        # An interval never straddles zero, so either end has the sign of the coordinate.
        if all(low > 0 for low, _ in solution.values()):
            print(", ".join(f"{name} = {float(low):.6g}" for name, (low, _) in solution.items()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        main(sys.argv[1])
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)  # geores has said why
