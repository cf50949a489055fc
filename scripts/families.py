#!/usr/bin/env python3
"""Print a benchmark system, expanded, in msolve's layout.

usage: families.py NAME [CHARACTERISTIC]

katsura-N, eco-N, noon-N, cyclic-N, reimer-N   the classical families, in N variables
dense-N-D-H    N random equations of degree D, with coefficients of H digits
products-N-H   N equations: a product of two random affine forms is a constant
kruppa-H       5 equations: two such products are equal
"""
from __future__ import annotations

import random
import sys
from collections.abc import Callable, Iterable
from functools import reduce
from itertools import product
from operator import mul

Exponents = tuple[int, ...]


class Polynomial:
    """A polynomial over the integers, in n variables."""

    def __init__(self, n: int, terms: Iterable[tuple[Exponents, int]]) -> None:
        self.n = n
        self.terms: dict[Exponents, int] = {}
        for exponents, c in terms:
            self.terms[exponents] = self.terms.get(exponents, 0) + c

    def _like(self, other: Polynomial | int) -> Polynomial:
        return other if isinstance(other, Polynomial) else Polynomial(self.n, [((0,) * self.n, other)])

    def __add__(self, other: Polynomial | int) -> Polynomial:
        return Polynomial(self.n, [*self.terms.items(), *self._like(other).terms.items()])

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        pairs = product(self.terms.items(), self._like(other).terms.items())
        return Polynomial(self.n, ((tuple(map(sum, zip(e, f))), c * d) for (e, c), (f, d) in pairs))

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + other * -1

    __radd__, __rmul__ = __add__, __mul__

    def text(self, characteristic: int) -> str:
        words = []
        for exponents, c in sorted(self.terms.items(), key=lambda term: (sum(term[0]), term[0]), reverse=True):
            if c := c % characteristic if characteristic else c:
                words.append(f"{c:+d}" + "".join(f"*x{i + 1}^{e}" for i, e in enumerate(exponents) if e))
        return "".join(words).removeprefix("+")


def variables(n: int) -> list[Polynomial]:
    return [Polynomial(n, [(tuple(int(i == j) for j in range(n)), 1)]) for i in range(n)]


def total(terms: Iterable[Polynomial]) -> Polynomial:
    first, *rest = terms
    return sum(rest, first)


def katsura(n: int) -> list[Polynomial]:
    u = {sign * i: x for i, x in enumerate(variables(n)) for sign in (1, -1)}
    return [total(u.values()) - 1] + [total(u[i] * u[m - i] for i in u if m - i in u) - u[m] for m in range(n - 1)]


def eco(n: int) -> list[Polynomial]:
    *x, last = variables(n)
    lagged = [total([x[k - 1], *(a * b for a, b in zip(x, x[k:]))]) * last - k for k in range(1, n)]
    return lagged + [total(x) + 1]


def noon(n: int) -> list[Polynomial]:
    x = variables(n)
    return [a * (10 * total(b * b for b in x if b is not a) - 11) + 10 for a in x]


def cyclic(n: int) -> list[Polynomial]:
    x = variables(n) * 2
    runs = [total(reduce(mul, x[i:i + k]) for i in range(n)) for k in range(1, n)]
    return runs + [reduce(mul, x[:n]) - 1]


def reimer(n: int) -> list[Polynomial]:
    x = variables(n)
    return [total(reduce(mul, [a] * k, a * (2 - i % 2 * 4)) for i, a in enumerate(x)) - 1 for k in range(1, n + 1)]


def drawn(n: int, degree: int, digits: int) -> Polynomial:
    """Every term up to the degree, each with a random coefficient other than zero."""
    monomials = (e for e in product(range(degree + 1), repeat=n) if sum(e) <= degree)
    return Polynomial(n, ((e, random.randint(1, 10**digits - 1) * random.choice((1, -1))) for e in monomials))


def dense(n: int, degree: int, digits: int) -> list[Polynomial]:
    return [drawn(n, degree, digits) for _ in range(n)]


def products(n: int, digits: int) -> list[Polynomial]:
    return [drawn(n, 1, digits) * drawn(n, 1, digits) - drawn(n, 0, digits) for _ in range(n)]


def kruppa(digits: int) -> list[Polynomial]:
    forms = [[drawn(5, 1, digits) for _ in range(4)] for _ in range(5)]
    return [a * b - c * d for a, b, c, d in forms]


FAMILIES: dict[str, Callable[..., list[Polynomial]]] = {
    "katsura": katsura, "eco": eco, "noon": noon, "cyclic": cyclic, "reimer": reimer,
    "dense": dense, "products": products, "kruppa": kruppa,
}


def system(name: str, characteristic: int = 0) -> str:
    family, *sizes = name.split("-")
    random.seed(name)
    equations = FAMILIES[family](*map(int, sizes))
    names = ",".join(f"x{i + 1}" for i in range(equations[0].n))
    return f"{names}\n{characteristic}\n" + ",\n".join(f.text(characteristic) for f in equations) + "\n"


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1].split("-")[0] not in FAMILIES:
        sys.exit(__doc__)
    print(system(sys.argv[1], *map(int, sys.argv[2:])), end="")
