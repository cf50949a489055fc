"""One long-lived `geores serve`, and the lines that pass to and from it."""

from __future__ import annotations

import atexit
import contextlib
import json
import numbers
import os
import queue
import shutil
import subprocess
import threading
from collections.abc import Generator
from pathlib import Path
from typing import IO, Any

from .errors import GeoresError, InputError

Json = dict[str, Any]


def program() -> str:
    """The path of geores: that in $GEORES, else the one in the package, else one on the PATH."""
    bundled = Path(__file__).parent / "bin" / ("geores.exe" if os.name == "nt" else "geores")
    found = os.environ.get("GEORES") or (str(bundled) if bundled.exists() else shutil.which("geores"))
    if not found:
        raise GeoresError("the program geores is not in this package, in $GEORES or on the PATH")
    return found


def _plain(value: Any) -> Any:
    """A number of Sage or NumPy, as JSON has it."""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    raise InputError(f"no option takes a value such as {value!r}")


class Server:
    """A process that answers one request at a time."""

    def __init__(self) -> None:
        path = program()
        try:
            # In a group of its own it does not hear Ctrl-C, which cancels only the request.
            self._process = subprocess.Popen(
                [path, "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise GeoresError(f"cannot start {path}: {error}") from error
        # A thread reads, as a wait on a pipe cannot be interrupted on every system.
        # The bound holds back a table whose rows come faster than they are used.
        self._lines: queue.Queue[bytes] = queue.Queue(256)
        threading.Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()

    def _read(self, replies: IO[bytes]) -> None:
        with replies:
            for line in replies:
                self._lines.put(line)
        self._lines.put(b"")

    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, request: Json) -> None:
        line = json.dumps(request, default=_plain).encode() + b"\n"
        assert self._process.stdin
        with contextlib.suppress(OSError):  # receive tells how the process ended
            self._process.stdin.write(line)
            self._process.stdin.flush()

    def receive(self) -> Json:
        line = None
        while line is None:
            with contextlib.suppress(queue.Empty):
                line = self._lines.get(timeout=0.25)
        if not line.endswith(b"\n"):
            raise GeoresError(f"geores has ended with status {self._process.wait()}")
        reply: Json = json.loads(line)
        return reply

    def close(self) -> None:
        """Ends the process, which first cancels its job, also on a cluster."""
        self._process.terminate()
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        while self.alive() or not self._lines.empty():
            with contextlib.suppress(queue.Empty):
                self._lines.get(timeout=0.01)


# A request takes an idle server, or starts one: so threads, and calls made while a
# table is being read, do not wait for each other.
_idle: list[Server] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def close() -> None:
    """Ends the processes that wait for a request. A later call starts another."""
    while _idle:
        _idle.pop().close()


def exchange(request: Json) -> Generator[Json, None, None]:
    """Yields the replies to a request. If they are abandoned, so is the job."""
    try:
        server = _idle.pop()
    except IndexError:
        server = Server()
    if not server.alive():
        server.close()
        server = Server()
    try:
        server.send(request)
        while "event" in (reply := server.receive()):
            yield reply
    except BaseException:
        server.close()
        raise
    _idle.append(server)
    yield reply
