#!/usr/bin/env python3
"""Time geores beside msolve, each as a whole process on one core, and print rows for docs/performance.md.

A system is a name from families.py, or an expanded file in msolve's layout. Needs Linux and GNU time.
"""
import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

import families

# For each task, the arguments of geores, and the settings of msolve of which the fastest counts.
TASKS = {
    "exact": (["solve", "--roots", "none"], ["-P 2"]),
    "real": (["solve", "--roots", "real"], ["-P 1 -p 64"]),
    "plain": (["solve", "--roots", "none", "--lift", "off"], ["-P 2"]),
    "basis": (["groebner"], ["-g 2", "-g 2 -l 44"]),
}


def once(command: list[str]) -> tuple[float, float]:
    """Seconds and peak megabytes."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        subprocess.run(["time", "-f", "%M", "-o", usage.name, *command], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start, int(usage.read()) / 1024


def cost(command: list[str]) -> tuple[float, float]:
    first = once(command)
    return first if first[0] > 1 else min(first, *(once(command) for _ in range(4)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("msolve", help="the path of an msolve program")
    parser.add_argument("systems", nargs="+")
    parser.add_argument("--geores", default="geores", help="the path of the geores program")
    parser.add_argument("--task", choices=TASKS, default="exact")
    parser.add_argument("--characteristic", type=int, default=0, help="for systems given by name")
    args = parser.parse_args()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    own_flags, peer_settings = TASKS[args.task]
    print("| System | msolve, s | geores, s | Ratio | msolve, MB | geores, MB |\n|---|--:|--:|--:|--:|--:|")
    for name in args.systems:
        with tempfile.TemporaryDirectory() as folder:
            source, output = Path(name), f"{folder}/output"
            if not source.is_file():
                source = Path(folder, "system.ms")
                source.write_text(families.system(name, args.characteristic))
            own, own_memory = cost([args.geores, *own_flags, str(source), "-o", output, "--threads", "1"])
            msolve = [args.msolve, "-f", str(source), "-o", output, "-t", "1"]
            peer, peer_memory = min(cost(msolve + setting.split()) for setting in peer_settings)
        print(f"| {name} | {peer:.3f} | {own:.3f} | {peer / own:.1f} | {peer_memory:.0f} | {own_memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
