"""The results, as Python values. Each also has its whole JSON, in `.json`."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Union

from ._server import Json
from ._text import Names, fraction

Number = Union[Fraction, float, complex]
Interval = tuple[Fraction, Fraction]


class Polynomial(str):
    """A polynomial, spelled as geores reads it."""

    names: Names

    @classmethod
    def of(cls, text: str, names: Names) -> Polynomial:
        f = cls(text)
        f.names = names
        return f

    def terms(self) -> list[tuple[Fraction, dict[str, int]]]:
        """The coefficient and the exponents of each term, the leading one first."""
        terms = []
        for sign, term in re.findall(r"([+-]?)([^+-]+)", "" if self == "0" else self):
            factors = term.split("*")
            coefficient = fraction(sign + (factors.pop(0) if term[0].isdigit() else "1"))
            terms.append((coefficient, {name: int(e or 1) for name, _, e in (f.partition("^") for f in factors)}))
        return terms

    def sympy(self) -> Any:
        """The polynomial as an expression of SymPy, in the symbols that the equations had."""
        import sympy

        def symbol(name: str) -> Any:
            known = self.names.symbols.get(name)
            return known if isinstance(known, sympy.Basic) else sympy.Symbol(name)

        return sympy.Add(*(
            sympy.Mul(sympy.Rational(c.numerator, c.denominator), *(symbol(name) ** e for name, e in exponents.items()))
            for c, exponents in self.terms()
        ))


class Evidence(NamedTuple):
    """Whether it is "proved" or "probable" that all listed is true, and that nothing is missing."""

    genuine: str
    complete: str


class Result:
    """What every result has. Printed, or in a notebook, it shows its report."""

    def __init__(self, json: Json, names: Names, report: str = "") -> None:
        self.json, self.report, self._names = json, report, names

    @property
    def variables(self) -> list[str]:
        return [self._names.label(name) for name in self.json["variables"]]

    @property
    def characteristic(self) -> int:
        return int(self.json["characteristic"])

    @property
    def evidence(self) -> Evidence:
        return Evidence(self.json["evidence"]["genuine"], self.json["evidence"]["complete"])

    def _polynomials(self, texts: list[str]) -> list[Polynomial]:
        return [Polynomial.of(text, self._names) for text in texts]

    def __repr__(self) -> str:
        text = re.sub(r"\n*[^\n]* does not fit on a screen[^\n]*", "", self.report).rstrip()
        return re.sub(r"symbol_\d+_", lambda m: self._names.label(str(m[0])), text) or f"<{type(self).__name__} in {self.variables}>"

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def _float(x: Fraction) -> float:
    try:
        return float(x)
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def _interval(ends: list[str]) -> Interval:
    return fraction(ends[0]), fraction(ends[1])


def _value(re: Interval, im: Interval) -> Number:
    if any(im):
        return complex(_float(sum(re, Fraction()) / 2), 0 if im[0] < 0 < im[1] else _float(sum(im, Fraction()) / 2))
    return re[0] if re[0] == re[1] else _float(sum(re, Fraction()) / 2)


class Root(tuple[Number, ...]):
    """One solution: a tuple that also takes a symbol or its name as an index.

    A coordinate is a Fraction where it is known exactly, and else a float or a complex.
    `box` has certain intervals for the real and imaginary parts of each of the result's
    variables, in which an angle is there as its cosine and sine.
    """

    unknowns: list[Any]
    box: list[tuple[Interval, Interval]]
    real: bool
    multiplicity: int

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice) or hasattr(key, "__index__") and str(key).lstrip("-").isdigit():
            return super().__getitem__(key)
        return {str(unknown): value for unknown, value in self.as_dict().items()}[str(key)]

    def as_dict(self) -> dict[Any, Number]:
        """The coordinates by their symbols, as subs takes them."""
        return dict(zip(self.unknowns, self))


class Component:
    """Each root T of q gives the point x_i = w[i](T) / (denominators[i] * q'(T)).

    A polynomial in T is a list, the constant term first. Its entries are integers or,
    with parameters, polynomials in those.
    """

    def __init__(self, json: Json, names: Names, parametric: bool = False) -> None:
        def entries(texts: list[str]) -> list[Any]:
            return [Polynomial.of(text, names) if parametric else int(fraction(text)) for text in texts]

        self.json, self._names = json, names
        self.dimension: int = json["dimension"]
        self.multiplicity: int = json.get("multiplicity", 0)
        self.q, self.denominators = entries(json.get("q", [])), entries(json.get("denominators", []))
        self.w = [entries(w) for w in json.get("w", [])]
        self.form = [int(c) for c in json.get("form", [])]
        self.degree: int = json.get("degree", len(self.q) - 1)
        self.equations = [Polynomial.of(text, names) for text in json.get("equations", [])]

    def sympy(self, t: Any) -> tuple[Any, list[Any]]:
        """q and the coordinates, as expressions of SymPy in the symbol t."""
        import sympy

        def polynomial(entries: list[Any]) -> Any:
            return sympy.Add(*((c.sympy() if isinstance(c, Polynomial) else c) * t**e for e, c in enumerate(entries)))

        q = polynomial(self.q)
        return q, [polynomial(w) / (polynomial([d]) * q.diff(t)) for w, d in zip(self.w, self.denominators)]

    def __repr__(self) -> str:
        return f"<Component of dimension {self.dimension} and degree {self.degree}>"


class Components(Result):
    """The result of components, and of solve with parameters."""

    @property
    def parameters(self) -> list[str]:
        return [self._names.label(name) for name in self.json.get("parameters", [])]

    @cached_property
    def components(self) -> list[Component]:
        return [Component(c, self._names, "parameters" in self.json) for c in self.json["components"]]


class Roots(Result):
    """The result of real."""

    @property
    def empty(self) -> bool:
        return bool(self.json.get("empty", self.json.get("dimension") == -1))

    @property
    def unknowns(self) -> list[Any]:
        """The symbols, or the names, of the coordinates of a root."""
        return [self._names.symbols.get(unknown["name"], unknown["name"]) for unknown in self._unknowns]

    @cached_property
    def _unknowns(self) -> list[Json]:
        plain = [{"name": name, "variable": i} for i, name in enumerate(self.json["variables"])]
        return list(self.json.get("conditions", self.json).get("unknowns", plain))

    @cached_property
    def roots(self) -> list[Root]:
        """The isolated solutions that were asked for: by default, the real ones."""
        if "roots" not in self.json:
            raise AttributeError("there are no roots with parameters, with roots='none', or over a prime field: see geores.points")
        return [self._root(root, self.unknowns) for root in self.json["roots"]]

    def _root(self, json: Json, unknowns: list[Any]) -> Root:
        sides = [(_interval(x["re"]), _interval(x.get("im", ["0", "0"]))) for x in json["box"]]

        def value(variable: int, angle: bool) -> Number:
            if angle:
                return math.atan2(_value(*sides[variable + 1]).real, _value(*sides[variable]).real)
            return _value(*sides[variable])

        root = Root(value(unknown["variable"], unknown.get("angle", False)) for unknown in self._unknowns)
        root.unknowns, root.box, root.real = unknowns, sides, json["real"]
        root.multiplicity = self.json["components"][json["component"]].get("multiplicity", 1) if "components" in self.json else 1
        return root

    def records(self) -> list[dict[str, Any]]:
        """A row of floats or complex numbers for each root, as pandas.DataFrame takes them."""
        return [
            {**{str(x): _float(v) if isinstance(v, Fraction) else v for x, v in root.as_dict().items()},
             "multiplicity": root.multiplicity}
            for root in self.roots
        ]


class Answer(Components, Roots):
    """A solution set."""

    @property
    def dimension(self) -> int:
        """0 for finitely many solutions, and -1 for none."""
        return int(self.json["dimension"])


class Polynomials(Result, Sequence[Polynomial]):
    """The result of groebner."""

    @cached_property
    def polynomials(self) -> list[Polynomial]:
        return self._polynomials(self.json["basis"])

    def __getitem__(self, index: Any) -> Any:
        return self.polynomials[index]

    def __len__(self) -> int:
        return len(self.polynomials)

    def sympy(self) -> list[Any]:
        return [f.sympy() for f in self]


class Sets(Result):
    """The result of triangular and of chains."""

    @cached_property
    def sets(self) -> list[list[Polynomial]]:
        return [self._polynomials(texts) for texts in self.json.get("sets", self.json.get("chains", []))]

    def sympy(self) -> list[list[Any]]:
        return [[f.sympy() for f in members] for members in self.sets]


class Eliminant(Result):
    """The result of resultant, discriminant and chow."""

    @property
    def polynomial(self) -> Polynomial:
        return Polynomial.of(self.json[self.json["kind"]], self._names)

    def sympy(self) -> Any:
        return self.polynomial.sympy()


class Implication(Result):
    """The result of implies, which is true if the conclusion holds."""

    def __bool__(self) -> bool:
        return bool(self.json["implies"])

    @property
    def counterexample(self) -> Component | None:
        return Component(self.json["counterexample"], self._names) if "counterexample" in self.json else None


class Points(Result):
    """The result of points."""

    @cached_property
    def points(self) -> list[tuple[Fraction | int, ...]]:
        """Fractions, or integers over a prime field."""
        return [tuple(int(x) if self.characteristic else fraction(x) for x in point) for point in self.json["points"]]


class Group(NamedTuple):
    """A Galois group. What is undetermined is None."""

    degree: int
    order: int | None
    label: str | None
    solvable: bool | None
    json: Json


class Groups(Result):
    """The result of galois."""

    @cached_property
    def groups(self) -> list[Group]:
        return [
            Group(g["degree"], int(fraction(g["order"])) if g.get("order", "").isdigit() else None, g.get("label"), g.get("solvable"), g)
            for g in self.json["groups"]
        ]


class Row(NamedTuple):
    """The outcome of one row of a table: an answer, or else why there is none."""

    position: int
    answer: Answer | None
    error: str | None


class Sweep(Iterator[Row]):
    """The rows of a table, in order, as they are solved. It can be read once."""

    def __init__(self, rows: Iterator[Row]) -> None:
        self._rows = rows

    def __next__(self) -> Row:
        return next(self._rows)

    def records(self) -> list[dict[str, Any]]:
        """A record for each root, as pandas.DataFrame takes them. "row" is its position in the table, from 0."""
        return [{"row": row.position, **record} for row in self if row.answer for record in row.answer.records()]

    def to_pandas(self) -> Any:
        import pandas

        return pandas.DataFrame(self.records())

    def to_numpy(self) -> Any:
        """An array with a line for each root: the row, then the coordinates."""
        import numpy

        return numpy.array([list(record.values())[:-1] for record in self.records()])
