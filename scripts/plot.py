#!/usr/bin/env python3
"""Draw docs/performance.svg from the first table of docs/performance.md."""
from itertools import dropwhile, takewhile
from math import log10
from pathlib import Path
from typing import NamedTuple

DOCS = Path(__file__).resolve().parent.parent / "docs"
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 720, 440, 64, 24, 36, 48
FEWEST, MOST, SHORTEST, LONGEST = 4, 12000, 0.01, 1000
COLOURS = {"msolve": "#d55e00", "geores": "#0072b2"}


class Row(NamedTuple):
    name: str
    solutions: int
    seconds: dict[str, float]


def read_table() -> list[Row]:
    lines = (DOCS / "performance.md").read_text().splitlines()
    table = takewhile(lambda line: line.startswith("|"), dropwhile(lambda line: not line.startswith("|"), lines))
    rows = []
    for line in list(table)[2:]:
        name, solutions, *times = (cell.strip().replace(",", "") for cell in line.strip("|").split("|"))
        rows.append(Row(name, int(solutions), {program: float(t) for program, t in zip(COLOURS, times) if t}))
    return rows


def x_of(solutions: float) -> float:
    return LEFT + (WIDTH - LEFT - RIGHT) * log10(solutions / FEWEST) / log10(MOST / FEWEST)


def y_of(seconds: float) -> float:
    return HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * log10(seconds / SHORTEST) / log10(LONGEST / SHORTEST)


def label(x: float, y: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def line(points: list[tuple[float, float]], colour: str) -> str:
    return f'<polyline points="{" ".join(f"{x:.0f},{y:.0f}" for x, y in points)}" fill="none" stroke="{colour}"/>'


def axes() -> list[str]:
    marks = [label(WIDTH / 2, HEIGHT - 10, "solutions"), label(LEFT, 22, "Seconds on one core; lines join the Katsura systems", "start")]
    for solutions in (8, 32, 128, 512, 2048, 8192):
        x = x_of(solutions)
        marks += [line([(x, TOP), (x, HEIGHT - BOTTOM)], "#e4e4e4"), label(x, HEIGHT - BOTTOM + 18, solutions)]
    for seconds in (0.01, 0.1, 1, 10, 100, 1000):
        y = y_of(seconds)
        marks += [line([(LEFT, y), (WIDTH - RIGHT, y)], "#e4e4e4"), label(LEFT - 8, y + 4, seconds, "end")]
    return marks


def series(rows: list[Row], program: str, place: int) -> list[str]:
    colour = COLOURS[program]
    points = {row.name: (x_of(row.solutions), y_of(row.seconds[program])) for row in rows if program in row.seconds}
    dots = [*points.values(), (LEFT + 20, TOP + 20 + 20 * place)]
    return [
        line(sorted(point for name, point in points.items() if name.startswith("katsura")), colour),
        *(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4" fill="{colour}"/>' for x, y in dots),
        label(LEFT + 32, TOP + 24 + 20 * place, program, "start", colour),
    ]


def main() -> None:
    rows = read_table()
    marks = axes() + [mark for place, program in enumerate(COLOURS) for mark in series(rows, program, place)]
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">'
    (DOCS / "performance.svg").write_text("\n".join([head, '<rect width="100%" height="100%" fill="white"/>', *marks, "</svg>\n"]))


if __name__ == "__main__":
    main()
