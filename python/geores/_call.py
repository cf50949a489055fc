"""Makes a request of a function's arguments, and reads the replies."""

from __future__ import annotations

import contextlib
import csv
import io
import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Callable, NamedTuple, TypeVar

from ._server import Json, exchange
from ._text import Names, System, listed, number
from .errors import GeoresError, InputError, InputWarning
from .results import Answer, Result, Row

R = TypeVar("R", bound=Result)


class Progress(NamedTuple):
    """How far a job has come. Times are in seconds; `left` is None without an estimate."""

    stage: str
    bits: int
    workers: int
    elapsed: float
    left: float | None = None


def _draw(progress: Progress) -> None:
    print(f"\r{progress.stage} | {progress.elapsed:.0f} s".ljust(70), end="\r", file=sys.stderr, flush=True)


class Call:
    """One request."""

    def __init__(self, kind: str, equations: list[Any], variables: Any, options: dict[str, Any]) -> None:
        options = {name.replace("_", "-"): value for name, value in options.items() if value is not None}
        self.names = names = Names()
        self.progress: Callable[[Progress], object] | None = options.pop("progress", None) or None
        if self.progress is not None and not callable(self.progress):
            self.progress = _draw
        self.request: Json = {"kind": kind, "options": options, "progress": bool(self.progress)}
        if "profile" in options:
            self.request["profile"] = os.path.abspath(options.pop("profile"))
        if "data" in options:
            options["data"] = os.path.abspath(options["data"])
        self.unknowns = self._names(variables)
        characteristic = int(options.pop("characteristic", 0))
        self.systems = [System(e, names, characteristic) for e in equations]
        for index, system in enumerate(self.systems):
            system.name += str(index + 1) * (system.name == "equations" and len(self.systems) > 1)
        for name in options.keys() & {"parameters", "eliminate"}:
            options[name] = self._names(options[name])
        for name in options.keys() & {"expression", "resolvent"}:
            options[name] = names.spell(options[name])
        values = {names.name(symbol): number(value) for symbol, value in dict(options.pop("values", {})).items()}
        if values:
            options["values"] = [f"{name}={value}" for name, value in values.items()]
        if "form" in options:
            options["form"] = [number(c) for c in options["form"]]
        # given lists the symbols that are no unknowns.
        self.given = [*options.get("parameters", []), *values]

    def _names(self, symbols: Any) -> list[str]:
        if isinstance(symbols, str):
            symbols = symbols.replace(",", " ").split()
        return [] if symbols is None else [self.names.name(symbol) for symbol in listed(symbols)]

    def add_table(self, table: Any) -> None:
        """Takes a path, a data frame, columns by symbol, or a list of rows by symbol."""
        if isinstance(table, (str, os.PathLike)):
            data = Path(table).read_bytes()
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8", "replace")
            if not self.unknowns and self.systems[0].symbolic:
                raise InputError("with a table in a file, give the list of unknowns")
            self.systems[0].symbolic = False
        else:
            text = self._spell_table(table)
        self.request["options"]["each"], self.request["stream"] = text, True

    def _spell_table(self, table: Any) -> str:
        if hasattr(table, "dtype") and table.dtype.names:
            table = {name: table[name] for name in table.dtype.names}
        if not hasattr(table, "keys"):
            rows = list(table)
            if not all(isinstance(row, Mapping) for row in rows):
                raise InputError("the table must name its columns: give a data frame, a dict of columns, or a list of dicts")
            table = {key: [row.get(key) for row in rows] for key in dict.fromkeys(key for row in rows for key in row)}
        if len({len(table[key]) for key in table.keys()}) != 1:
            raise InputError("the table has no column, or its columns differ in length")

        def cell(value: Any) -> str:
            try:
                return number(value) or "empty"
            except InputError:
                return str(value)  # and that row alone fails

        header, text = [self.names.name(key) for key in table.keys()], io.StringIO()
        self.given += header
        writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
        writer.writerow(header)
        writer.writerows(map(cell, row) for row in zip(*(table[key] for key in table.keys())))
        return text.getvalue()

    def _declare(self) -> None:
        """Settles the unknowns. As in SymPy, the other symbols are parameters."""
        options = self.request["options"]
        others = [name for name in self.names.symbols if name not in self.unknowns and name not in self.given]
        if all(system.symbolic for system in self.systems):
            if not self.unknowns:
                self.unknowns = sorted(others)
            elif others and self.request["kind"] == "solve":
                options["parameters"] = options.get("parameters", []) + sorted(others)
        if self.unknowns:
            options["variables"] = self.unknowns
        for system in self.systems:
            system.declare(list(dict.fromkeys([*self.unknowns, *self.names.symbols, *self.given])) if self.unknowns else [])
        self.request["systems"] = [{"name": system.name, "text": system.text} for system in self.systems]

    def replies(self) -> Iterator[Json]:
        """Yields those that have a result."""
        self._declare()
        with contextlib.closing(exchange(self.request)) as replies:
            for reply in replies:
                for warning in reply.get("warnings", []):
                    warnings.warn(warning, InputWarning, stacklevel=4)
                if "progress" in reply and self.progress:
                    self.progress(Progress(**{name: reply["progress"].get(name) for name in Progress._fields}))
                elif "error" in reply:
                    raise self._exception(reply["error"])
                elif "result" in reply:
                    yield reply

    def _exception(self, error: Json) -> GeoresError:
        for system in self.systems:
            if system.name == error.get("source"):
                return system.error(error["message"], error["line"], error["column"])
        if error["input"]:
            return InputError(error["message"], error.get("source"), error.get("line"), error.get("column"))
        return GeoresError(error["message"])

    def result(self, wrap: type[R]) -> R:
        self.request["report"] = True
        (reply,) = self.replies()
        return wrap(reply["result"], self.names, reply.get("report", ""))

    def rows(self) -> Iterator[Row]:
        failed = 0
        for reply in self.replies():
            for row in reply["result"]:
                failed += "error" in row
                if "error" in row and failed == 1:
                    warnings.warn(f"some rows have no answer; the first is {row['error']}", InputWarning, stacklevel=3)
                yield Row(row["row"] - 1, None if "error" in row else Answer(row, self.names), row.get("error"))
