"""Exact solutions of polynomial systems.

    >>> import geores
    >>> geores.solve(["x^2 + y^2 = 25", "x - y = 1"], ["x", "y"]).roots
    [(Fraction(-3, 1), Fraction(-4, 1)), (Fraction(4, 1), Fraction(3, 1))]

Equations are expressions, equations and inequalities of SymPy or Sage, or strings;
or one string or path that holds a whole system. Each function takes the flags of its
command as keywords (`roots="all"`, `max_memory=2**30`, `timeout=60`), and also:

    values          a dict of numbers to put in for symbols
    characteristic  a prime, for a system over that field
    profile         the folder of a client's profile, to run on that cluster
    progress        a function that is given a Progress now and then, or True for a line
"""

from __future__ import annotations

from typing import Any

from ._call import Call, Progress
from ._server import close
from .errors import GeoresError, InputError, InputWarning
from .results import (
    Answer, Component, Components, Eliminant, Evidence, Group, Groups, Implication, Points, Polynomial, Polynomials,
    Result, Root, Roots, Row, Sets, Sweep,
)

__all__ = [
    "solve", "each", "real", "points", "groebner", "triangular", "components", "chains", "implies", "union", "intersect",
    "minus", "resultant", "discriminant", "chow", "galois", "verify", "close",
    "Answer", "Component", "Components", "Eliminant", "Evidence", "Group", "Groups", "Implication", "Points", "Polynomial",
    "Polynomials", "Progress", "Result", "Root", "Roots", "Row", "Sets", "Sweep", "GeoresError", "InputError", "InputWarning",
]


def solve(equations: Any, variables: Any = None, **options: Any) -> Answer:
    """All the solutions. Symbols of SymPy or Sage that are not among the variables are parameters."""
    return Call("solve", [equations], variables, options).result(Answer)


def each(equations: Any, variables: Any, table: Any, **options: Any) -> Sweep:
    """One solve for each row of a table: a data frame, a dict of columns, a list of dicts, or the path of a CSV file."""
    call = Call("solve", [equations], variables, options)
    call.add_table(table)
    return Sweep(call.rows())


def real(equations: Any, variables: Any = None, **options: Any) -> Roots:
    """A point in each connected component of the real solutions."""
    return Call("real", [equations], variables, options).result(Roots)


def points(equations: Any, variables: Any = None, **options: Any) -> Points:
    """The solutions whose coordinates are rational, or lie in the prime field."""
    return Call("points", [equations], variables, options).result(Points)


def groebner(equations: Any, variables: Any = None, **options: Any) -> Polynomials:
    """The reduced Gröbner basis. The first variable is the largest."""
    return Call("groebner", [equations], variables, options).result(Polynomials)


def triangular(equations: Any, variables: Any = None, **options: Any) -> Sets:
    """Finitely many solutions, as triangular sets."""
    return Call("triangular", [equations], variables, options).result(Sets)


def components(equations: Any, variables: Any = None, **options: Any) -> Components:
    """The irreducible components, each with the equations of its prime ideal."""
    return Call("components", [equations], variables, options).result(Components)


def chains(equations: Any, variables: Any = None, **options: Any) -> Sets:
    """A regular chain for each irreducible component."""
    return Call("chains", [equations], variables, options).result(Sets)


def implies(equations: Any, conclusion: Any, variables: Any = None, **options: Any) -> Implication:
    """Whether the conclusion holds at every complex solution."""
    return Call("implies", [equations], variables, {**options, "expression": conclusion}).result(Implication)


def union(a: Any, b: Any, variables: Any = None, **options: Any) -> Answer:
    """The points that solve a or b."""
    return Call("union", [a, b], variables, options).result(Answer)


def intersect(a: Any, b: Any, variables: Any = None, **options: Any) -> Answer:
    """The points that solve both a and b."""
    return Call("intersect", [a, b], variables, options).result(Answer)


def minus(a: Any, b: Any, variables: Any = None, **options: Any) -> Answer:
    """The Zariski closure of the points that solve a but not b."""
    return Call("minus", [a, b], variables, options).result(Answer)


def resultant(equations: Any, eliminate: Any, **options: Any) -> Eliminant:
    """The resultant of n + 1 polynomials with respect to n variables."""
    return Call("resultant", [equations], None, {**options, "eliminate": eliminate}).result(Eliminant)


def discriminant(polynomial: Any, eliminate: Any, **options: Any) -> Eliminant:
    """The discriminant of a polynomial with respect to some variables."""
    return Call("discriminant", [polynomial], None, {**options, "eliminate": eliminate}).result(Eliminant)


def chow(equations: Any, variables: Any = None, **options: Any) -> Eliminant:
    """The Chow form of finitely many solutions."""
    return Call("chow", [equations], variables, options).result(Eliminant)


def galois(equations: Any, variables: Any = None, **options: Any) -> Groups:
    """The Galois group of each component of finitely many solutions."""
    return Call("galois", [equations], variables, options).result(Groups)


def verify(equations: Any, answer: Answer | dict[str, Any], variables: Any = None, **options: Any) -> Evidence:
    """What can be proved of an answer, or of its JSON. A false one raises GeoresError."""
    call = Call("verify", [equations], variables, options)
    call.request["answer"] = answer.json if isinstance(answer, Answer) else answer
    return call.result(Answer).evidence
