"""Run with GEORES set to the program. The tests of SymPy and pandas need those."""

import doctest
import importlib.util
import math
import os
import signal
import threading
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import geores

SLOW = [f"(a+{i}*b+{i * i}*c+{i ** 3}*d+1)^9 + {v}^9 - {i}" for i, v in enumerate("abcd", 2)]


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"{module} is not installed")


class Strings(unittest.TestCase):
    def test_values_are_native(self):
        exact, = geores.solve(["3*x = 1", "y = 2"], "x y").roots
        self.assertEqual(exact.as_dict(), {"x": Fraction(1, 3), "y": 2})
        roots = geores.solve("(x^2 - 2)*(x^2 + 1)^2", roots="all").roots
        self.assertEqual([(root["x"], root.multiplicity) for root in roots], [(-math.sqrt(2), 1), (math.sqrt(2), 1), (-1j, 2), (1j, 2)])
        (low, high), _ = roots[1].box[0]
        self.assertTrue(low**2 < 2 < high**2)

    def test_long_integers(self):
        big = 7**9000
        self.assertEqual(geores.solve("x = a", values={"a": big}).roots[0][0], big)

    def test_a_mistake_has_its_place(self):
        with self.assertRaises(geores.InputError) as caught:
            geores.solve(["x = 1", "y + * 2"], ["x", "y"], characteristic=7)
        self.assertEqual((caught.exception.equation, caught.exception.column), (1, 3))
        for options in ({"root": "all"}, {"precision": "high"}, {"values": {"a": math.nan}}):
            self.assertRaises(geores.InputError, geores.solve, "x = a", **options)

    def test_a_doubt_is_a_warning(self):
        with self.assertWarns(geores.InputWarning):
            geores.solve("x2 + y2 = 1, x = y")

    def test_the_other_kinds(self):
        self.assertEqual(list(geores.groebner(["x - t^2", "y - t^3"], "t x y", eliminate="t")), ["x^3-y^2"])
        self.assertEqual(geores.triangular("x^2 - 2, y - x").sets, [["y^2-2", "x-y"]])
        self.assertTrue(geores.implies("x^2", "x"))
        self.assertEqual(geores.implies("x^2 = 1", "x = 1").counterexample.q, [1, 1])
        self.assertEqual([len(f("x^2 = 1", "x = 1").roots) for f in (geores.union, geores.intersect, geores.minus)], [2, 1, 1])
        self.assertEqual(geores.points(["x^2 = 2"], ["x"], characteristic=7).points, [(3,), (4,)])
        self.assertEqual([c.equations for c in geores.components("x*y, x*z").components], [["z", "y"], ["x"]])
        self.assertEqual(geores.chains("x*y, x*z").sets, [["z", "y"], ["x"]])
        self.assertEqual(geores.chow("x = 2").polynomial.terms()[1][0], 2)
        self.assertEqual(geores.galois("x^3 - 2").groups[0][:4], (3, 6, "3T2", True))
        self.assertTrue(geores.real("x^2 + y^2 < 0").empty)
        self.assertTrue(all(x * y > 1 for x, y in geores.real("x*y > 1").roots))

    def test_verify(self):
        answer = geores.solve("x^2 = 2")
        self.assertEqual(geores.verify("x^2 = 2", answer), ("proved", "proved"))
        self.assertRaises(geores.GeoresError, geores.verify, "x^2 = 3", answer)

    def test_a_row_that_fails_spoils_no_other(self):
        with self.assertWarns(geores.InputWarning):
            rows = list(geores.each("x = 2*a", "x", {"a": [0.1, math.nan, None, Fraction(1, 3)]}))
        self.assertEqual([row.answer and row.answer.roots for row in rows], [[(Fraction(1, 5),)], None, None, [(Fraction(2, 3),)]])

    def test_calls_within_a_table_and_from_threads(self):
        for row in geores.each("x = a", "x", [{"a": a} for a in range(3)]):
            self.assertEqual(geores.solve(f"x = {row.position}").roots, row.answer.roots)
        with ThreadPoolExecutor(3) as pool:
            self.assertEqual(list(pool.map(lambda a: geores.solve(f"x = {a}").roots[0][0], range(30))), list(range(30)))

    @unittest.skipIf(os.name == "nt", "sends a signal")
    def test_ctrl_c_ends_the_job_and_not_the_package(self):
        def interrupt(_):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        # A shell starts a background command with the signal ignored.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        self.assertRaises(KeyboardInterrupt, geores.solve, SLOW, progress=interrupt)
        self.assertEqual(geores.solve("x = 1").roots, [(1,)])

    def test_text_stays_text_in_a_notebook(self):
        page = geores.Result({}, geores._text.Names(), "<b>x</b>")._repr_html_()
        self.assertEqual(page, "<pre>&lt;b&gt;x&lt;/b&gt;</pre>")


@needs("sympy")
class SymPy(unittest.TestCase):
    def setUp(self):
        global sympy, x, y, a
        import sympy
        x, y, a = sympy.symbols("x y a")
        warnings.simplefilter("error", geores.InputWarning)
        self.addCleanup(warnings.resetwarnings)

    def test_equations_and_inequalities(self):
        root, = geores.solve([x**2 + y**2 - 1, sympy.Eq(x, y), x > 0], [x, y]).roots
        self.assertEqual(root[x], math.sqrt(0.5))
        self.assertAlmostEqual((x**2 + y**2).subs(root.as_dict()), 1)

    def test_beyond_polynomials(self):
        self.assertEqual(geores.solve([sympy.sqrt(2) / x - 1]).roots, [(math.sqrt(2),)])
        self.assertEqual(geores.solve([x - 1 - 2 * sympy.I], [x], roots="all").roots, [(1 + 2j,)])
        self.assertAlmostEqual(geores.solve([2 * sympy.sin(x) - 1, sympy.cos(x) > 0], [x]).roots[0][x], math.pi / 6)
        self.assertEqual(sorted(geores.solve([sympy.sin(x)]).roots), [(0,), (math.pi,)])
        for refused in (sympy.exp(x) - 2, x - sympy.pi, x - sympy.nan, x - sympy.cbrt(-8), x == 1):
            with self.assertRaises(geores.InputError) as caught:
                geores.solve([y, refused], [x, y])
            self.assertEqual(caught.exception.equation, 1)

    def test_any_name_serves(self):
        odd, e, twin = sympy.Symbol(r"\alpha, <1>"), sympy.Symbol("I"), sympy.Symbol("x", positive=True)
        root, = geores.solve([odd - 1, e - 2, x - 3, twin - 4], [odd, e, x, twin]).roots
        self.assertEqual(root.as_dict(), {odd: 1, e: 2, x: 3, twin: 4})
        self.assertEqual(geores.groebner([odd**2 - e, e - 2], [odd, e]).sympy(), [e - 2, odd**2 - 2])

    def test_the_other_symbols_are_parameters(self):
        t, answer = sympy.Symbol("t"), geores.solve([x**2 - a, y - a * x], [x, y])
        q, point = answer.components[0].sympy(t)
        self.assertEqual((answer.parameters, sympy.rem(sympy.numer(sympy.together(point[0]**2 - a)), q, t)), (["a"], 0))

    def test_eliminants_and_fields(self):
        self.assertEqual(geores.resultant([x**2 - a, 2 * x - y], x).sympy(), y**2 - 4 * a)
        self.assertEqual(geores.discriminant(x**2 + a * x + y, x).sympy(), a**2 - 4 * y)
        self.assertEqual(geores.points([sympy.Poly(x**2 - 2, x, modulus=7)]).points, [(3,), (4,)])

    def test_the_manual(self):
        self.assertEqual(doctest.testfile("../../docs/python.md").failed + doctest.testmod(geores).failed, 0)

    @needs("pandas")
    def test_a_data_frame(self):
        import pandas
        frame = pandas.DataFrame({"a": [4.0, -1.0, 0.25]})
        self.assertEqual(geores.each([x**2 - a], [x], frame).to_pandas()["x"].tolist(), [-2, 2, -0.5, 0.5])
        self.assertEqual(geores.each([x**2 - a, x > 0], [x], frame).to_numpy().tolist(), [[0, 2], [2, 0.5]])
