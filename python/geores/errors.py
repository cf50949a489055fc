"""The exceptions and warnings of the package."""

from __future__ import annotations


class GeoresError(Exception):
    """A job has failed, or the program cannot be run."""


class InputError(GeoresError, ValueError):
    """The equations or the options are at fault.

    Where the fault has a place, `source` names the text, `line` and `column` count
    from 1 in it, and `excerpt` is that line. For a list of equations `equation`
    is the index of the one at fault, and the place lies within that one.
    """

    def __init__(
        self,
        message: str,
        source: str | None = None,
        line: int | None = None,
        column: int | None = None,
        equation: int | None = None,
        excerpt: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.source = source
        self.line = line
        self.column = column
        self.equation = equation
        self.excerpt = excerpt

    def __str__(self) -> str:
        if self.equation is not None:
            text = f"equations[{self.equation}]: {self.message}"
        elif self.line is not None:
            text = f"{self.source}:{self.line}:{self.column}: {self.message}"
        else:
            return self.message
        if self.excerpt and self.column and len(self.excerpt) <= 200:
            text += f"\n  {self.excerpt}\n  {'^':>{self.column}}"
        return text


class InputWarning(UserWarning):
    """The equations were read, but may not say what was meant."""
