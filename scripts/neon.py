#!/usr/bin/env python3
"""Estimate the speed of the NEON kernels with llvm-mca: neon.py [SUFFIX].

SUFFIX is that of the LLVM programs, such as -19; an old version has no models of
these processors. The estimate is that of a kernel's hottest loop on data in the
first cache, in products of residues for each cycle.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROCESSORS = ["neoverse-n1", "neoverse-v1", "neoverse-v2"]
# The products in a turn of each kernel's loop, and whether its sums are cut back
# after a burst of turns.
KERNELS = {
    "matMulWide": (32, True),
    "panelSpreadWide": (32, True),
    "dotWide": (8, True),
    "addScaledWide": (8, False),
    "splitLevelWide": (8, False),
}
BURST = 8
Loop = list[str]


def loops(binary: str, kernel: str, suffix: str) -> list[Loop]:
    """The instructions of each loop, with branches that lead nowhere."""
    listing = subprocess.check_output([f"llvm-objdump{suffix}", "-d", "--no-show-raw-insn", "--disassemble-symbols="
                                       f"github.com/geores/geores/internal/arith/vec.{kernel}.abi0", binary], text=True)
    code = {int(address, 16): text for address, text in re.findall(r"^\s*([0-9a-f]+):\s+(.*)$", listing, re.M)}
    found = []
    for end, text in code.items():
        branch = re.match(r"b(\.\w+)?\s+0x([0-9a-f]+)", text)
        if branch and int(branch[2], 16) <= end:
            found.append([re.sub(r"0x\w+ <.*", ".", code[at]) for at in range(int(branch[2], 16), end + 4, 4)])
    return found


def multiplications(loop: Loop) -> int:
    return sum(text.startswith(("umlal", "umull", "mul\tv")) for text in loop)


def hottest(found: list[Loop], bursts: bool) -> tuple[Loop, int]:
    """The instructions of some turns of the densest loop, and the number of those."""
    inner = max(found, key=lambda loop: multiplications(loop) / len(loop))
    if not bursts:
        return inner, 1
    outer = min((loop for loop in found if len(loop) > len(inner) and multiplications(loop) == multiplications(inner)), key=len)
    return inner * (BURST - 1) + outer, BURST


def cycles(loop: Loop, processor: str, suffix: str) -> float:
    report = subprocess.check_output([f"llvm-mca{suffix}", "-mtriple=aarch64", f"-mcpu={processor}", "-iterations=100"],
                                     input="\n".join(loop) + "\n", text=True)
    return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0]) / 100


def main() -> None:
    suffix = "".join(sys.argv[1:2])
    with tempfile.TemporaryDirectory() as folder:
        binary = f"{folder}/vec.test"
        subprocess.run(["go", "test", "-c", "-o", binary, "./internal/arith/vec"], check=True,
                       cwd=Path(__file__).resolve().parent.parent, env={**os.environ, "GOARCH": "arm64", "GOOS": "linux"})
        print("| Kernel |", " | ".join(PROCESSORS), "|")
        for kernel, (products, bursts) in KERNELS.items():
            loop, turns = hottest(loops(binary, kernel, suffix), bursts)
            print(f"| {kernel} |", " | ".join(f"{products * turns / cycles(loop, p, suffix):.1f}" for p in PROCESSORS), "|")


if __name__ == "__main__":
    main()
