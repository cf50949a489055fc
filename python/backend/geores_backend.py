"""Builds a wheel with the program inside, from Go and the standard library alone.

pip calls build_wheel. As a script, this packs a program that is already built:

    geores_backend.py VERSION SYSTEM/ARCHITECTURE PROGRAM NOTICES FOLDER
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The program is static, so one build serves every C library.
PLATFORMS = {
    "linux/amd64": "manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

METADATA = """Metadata-Version: 2.1
Name: geores
Version: {version}
Summary: An exact solver for polynomial systems
Requires-Python: >=3.9
Description-Content-Type: text/markdown

{description}"""


def python_version(version: str) -> str:
    """Spells a version of geores as Python's packages do: v1.2.0-rc.1 is 1.2.0rc1."""
    match = re.fullmatch(r"v?(\d+(?:\.\d+)*)(?:-?(a|b|rc)\.?(\d+))?", version)
    return "".join(match.groups("")) if match else "0+" + ".".join(re.findall(r"[a-z0-9]+", version.lower()))


def pack(version: str, target: str, program: Path, notices: bytes, folder: Path) -> str:
    version, platform = python_version(version), PLATFORMS[target]
    info = f"geores-{version}.dist-info"
    package = ROOT / "python/geores"
    files = {f"geores/{path.name}": path.read_bytes() for path in sorted([*package.glob("*.py"), package / "py.typed"])}
    files[f"geores/bin/{program.name}"] = program.read_bytes()
    description = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    files[f"{info}/METADATA"] = METADATA.format(version=version, description=description).encode()
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in platform.split("."))
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: geores\nRoot-Is-Purelib: false\n{tags}".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\ngeores = geores.__main__:main\n"
    files[f"{info}/NOTICES.txt"] = notices
    record = "".join(
        f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b'=').decode()},{len(data)}\n"
        for name, data in files.items()
    )
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"geores-{version}-py3-none-{platform}.whl"
    with zipfile.ZipFile(folder / wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.startswith("geores/bin/") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def run(*command: str) -> bytes:
    try:
        return subprocess.check_output(command, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"})
    except FileNotFoundError:
        raise SystemExit("geores is built from its source with Go, which is not on the PATH: see https://go.dev/dl/")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        run("go", "build", "-trimpath", "-ldflags=-s -w", "-o", scratch, "./cmd/geores")
        (program,) = Path(scratch).iterdir()
        _, version, target, *_ = run(str(program), "version").decode().split()
        return pack(version, target, program, run("go", "run", "./scripts/notices"), Path(wheel_directory))


if __name__ == "__main__":
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    print(pack(sys.argv[1], sys.argv[2], Path(sys.argv[3]), Path(sys.argv[4]).read_bytes(), Path(sys.argv[5])))
