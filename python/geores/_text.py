"""Equations of SymPy, of Sage or in strings, as the text that geores reads.

Neither library is imported: their objects are known by their attributes.
"""

from __future__ import annotations

import math
import numbers
import os
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from .errors import InputError

_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_RELATIONS = {"==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}


def _library(value: Any) -> str:
    return next((m for c in type(value).__mro__ if (m := c.__module__.partition(".")[0]) in ("sympy", "sage")), "")


def number(value: Any) -> str:
    """Spells a rational number. A float stands for its shortest decimal, so 0.1 is 1/10."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return str(Decimal(int(value)))  # str refuses thousands of digits
    if isinstance(value, numbers.Rational) and not callable(value.numerator):
        return f"{number(value.numerator)}/{number(value.denominator)}"
    if isinstance(value, numbers.Rational):
        return str(value)
    if not isinstance(value, (numbers.Real, Decimal)) or not math.isfinite(value):
        raise InputError(f"{value!r} is not a finite real number")
    return str(value)


def fraction(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))


class Names:
    """The user's symbols, by the names that geores knows them under."""

    def __init__(self) -> None:
        self.symbols: dict[str, Any] = {}
        self._names: dict[Any, str] = {}

    def name(self, symbol: Any) -> str:
        """The name of a symbol. One that geores could not read gets another."""
        if isinstance(symbol, str):
            return next((name for name, known in self.symbols.items() if str(known) == symbol), symbol)
        key = symbol if _library(symbol) == "sympy" else str(symbol)
        if key not in self._names:
            name = str(symbol)
            if not _PLAIN_NAME.fullmatch(name) or name in self.symbols:
                name = f"symbol_{len(self.symbols)}_"
            self._names[key], self.symbols[name] = name, symbol
        return self._names[key]

    def label(self, name: str) -> str:
        return str(self.symbols.get(name, name))

    def spell(self, value: Any) -> str:
        """Spells an expression, an equation or an inequality."""
        if isinstance(value, bool) or type(value).__name__ in ("BooleanTrue", "BooleanFalse"):
            if isinstance(value, bool):
                raise InputError(f"an equation is the bool {value}: in SymPy write Eq(a, b) or a - b, not a == b")
            return "0 = 0" if value else "1 = 0"
        if _library(value) == "sympy":
            return self._sympy(value)
        if _library(value) == "sage":
            return self._sage(value)
        return number(value)

    def _sympy(self, e: Any) -> str:
        if getattr(e, "is_Poly", False):
            e = e.as_expr()
        if e.is_Symbol or getattr(e, "is_Indexed", False):
            return self.name(e)
        if e.is_Rational or e.is_Float:
            return f"({number(e) if e.is_Rational else e})"
        kind, parts = type(e).__name__, [self._sympy(part) for part in e.args]
        if e.is_Relational:
            return f"{parts[0]} {_RELATIONS[e.rel_op]} {parts[1]}"
        if e.is_Add or e.is_Mul:
            return "(" + (" + " if e.is_Add else "*").join(parts) + ")"
        # SymPy's odd root of a negative number is not the real one.
        if e.is_Pow and e.exp.is_Rational and not (e.exp.q > 2 and e.base.is_negative):
            return f"({parts[0]}^{parts[1]})"
        if kind in ("sin", "cos", "tan"):
            return f"{kind}({parts[0]})"
        if kind == "ImaginaryUnit":
            return "sqrt(-1)"
        raise InputError(f"{e} is not algebraic, or not in a form that geores takes")

    def _sage(self, e: Any) -> str:
        ring = e.parent()
        for symbol in ring.gens() if hasattr(ring, "term_order") else getattr(e, "variables", tuple)():
            self.name(symbol)

        def translate(match: re.Match[str]) -> str:
            word = match[0]
            if word == "I" and word not in self.symbols:
                return "sqrt(-1)"
            if word not in self.symbols and word not in ("sqrt", "sin", "cos", "tan"):
                raise InputError(f"{word} is not algebraic, or not in a form that geores takes")
            return word

        return re.sub(r"(?<![\w.])[^\W\d]\w*", translate, repr(e))


def _characteristic(value: Any) -> int:
    if _library(value) == "sage":
        field = value.parent().base_ring()
        if field.characteristic() and field.order() != field.characteristic():
            raise InputError(f"the coefficients must be rational or in a prime field, not in {field}")
        return int(field.characteristic())
    return int(value.domain.characteristic()) if getattr(value, "is_Poly", False) else 0


def listed(value: Any) -> list[Any]:
    """The items of a collection or of an ideal, or else the value alone."""
    if _library(value) == "sage" and hasattr(value, "groebner_basis"):
        return list(value.gens())
    if getattr(value, "is_Matrix", False) or type(value).__name__ == "And":
        return list(value.args if type(value).__name__ == "And" else value)
    if isinstance(value, Iterable) and not isinstance(value, str) and not hasattr(value, "parent") and not _library(value):
        return sorted(value, key=str) if isinstance(value, (set, frozenset)) else list(value)
    return list(value) if isinstance(value, (list, tuple)) else [value]


class System:
    """The text of a system. A string or a path is taken as it is, in any layout."""

    def __init__(self, equations: Any, names: Names, characteristic: int = 0) -> None:
        self.name, self.characteristic = "equations", characteristic
        self._equations: list[str] = []
        # symbolic says that every symbol is among the names.
        self.symbolic = False
        if isinstance(equations, os.PathLike):
            self.name, self._body = os.fspath(equations), Path(equations).read_text(encoding="utf-8-sig")
        elif isinstance(equations, str):
            self._body = equations
        else:
            items = listed(equations)
            for index, item in enumerate(items):
                try:
                    text = " ".join(names.spell(item).splitlines())
                    self._equations.append(text if isinstance(item, str) or re.search("[=<>]", text) else text + " = 0")
                except InputError as error:
                    error.equation = index
                    raise
                self.characteristic = self.characteristic or _characteristic(item)
            self.symbolic = not any(isinstance(item, str) for item in items)
            self._body = ",\n".join(self._equations)
        self.text = self._body

    def declare(self, symbols: list[str]) -> None:
        """Gives the text a prime field, which takes msolve's layout."""
        if self.characteristic and not symbols:
            raise InputError("a characteristic needs the list of variables")
        if self.characteristic:
            self.text = f"{','.join(symbols)}\n{self.characteristic}\n{self._body}\n"

    def error(self, message: str, line: int, column: int) -> InputError:
        """The exception for a fault at a place of the text."""
        excerpt = (self.text.splitlines()[line - 1:line] or [""])[0]
        line -= 2 if self.characteristic else 0
        if 1 <= line <= len(self._equations):
            return InputError(message, self.name, 1, column, line - 1, self._equations[line - 1])
        return InputError(message, self.name, line, column, None, excerpt)
