#!/usr/bin/env python3
"""Measure how one job gains from a second worker, and from its data folder after a kill.

usage: scaling.py FILE [FLAGS OF geores solve]

It runs $GEORES, or the geores on the path, with one coordinator on loopback and
workers of one core each. The times mean something only on an idle machine.
"""
from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path

GEORES = os.environ.get("GEORES", "geores")
PORT = "17420"
UNITS = {"h": 3600, "m": 60, "s": 1, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}
Tasks = dict[str, list[float]]


def geores(*args: object, timeout: float | None = None) -> bytes:
    command = [GEORES, *map(str, args)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=timeout).stdout


def timed(*args: object) -> tuple[float, bytes]:
    began = time.monotonic()
    output = geores(*args)
    return time.monotonic() - began, output


def task_times(log: Path) -> Tasks:
    """Return the seconds of each task in a worker's log, by kind."""
    tasks: Tasks = defaultdict(list)
    for entry in map(json.loads, log.read_text().splitlines()):
        if entry["msg"] == "task ended":
            parts = re.findall(r"([\d.]+)([^\d.]+)", entry["took"])
            tasks[entry["kind"]].append(sum(float(number) * UNITS[unit] for number, unit in parts))
    return tasks


def on_cluster(root: Path, workers: int, solve: list[str]) -> tuple[float, bytes, Tasks]:
    """Return the job's time and answer, and the first worker's tasks."""
    geores("init", root, "--port", PORT)
    with ExitStack() as stack:

        def start(role: str, profile: str, name: str, *flags: str) -> None:
            log = stack.enter_context(open(root / f"{name}.log", "w"))
            command = [GEORES, role, "--profile", str(root / profile), *flags]
            stack.callback(stack.enter_context(subprocess.Popen(command, stderr=log)).terminate)

        start("coordinator", "coordinator-1", "coordinator")
        for i in range(workers):
            start("worker", "worker", str(i), "--threads=1", "--log-level=debug", "--log-format=json")
        client = f"--profile={root / 'client'}"
        while len(json.loads(geores("status", "--json", client))["workers"]) < workers:
            time.sleep(0.1)
        seconds, answer = timed(*solve, client)
    return seconds, answer, task_times(root / "0.log")


def resumed_share(root: Path, solve: list[str], answer: bytes) -> float:
    """Return the time of a rerun after a kill at two thirds, over that of a whole run."""
    whole, _ = timed(*solve, "--threads=1", "--data", root / "whole")
    command = [*solve, "--threads=1", "--data", root / "killed"]
    try:
        geores(*command, timeout=whole * 2 / 3)
    except subprocess.TimeoutExpired:
        rest, resumed = timed(*command)
        if resumed != answer:
            sys.exit("the resumed job gives another answer")
        return rest / whole
    sys.exit("the job ended before it could be killed; take a longer one")


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    solve = ["solve", "--json", *sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        one, answer, tasks = on_cluster(root / "one", 1, solve)
        two, again, _ = on_cluster(root / "two", 2, solve)
        if again != answer:
            sys.exit("two workers give another answer")
        print(f"one worker {one:.1f} s, two workers {two:.1f} s: {one / two:.2f} times as fast")
        for kind, times in tasks.items():
            print(f"  {kind}: {len(times)} tasks, {sum(times):.2f} s in all, from {min(times):.2f} to {max(times):.2f} s")
        print(f"killed at two thirds, a rerun takes {resumed_share(root, solve, answer):.0%} of a whole run")


if __name__ == "__main__":
    main()
