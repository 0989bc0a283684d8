#!/usr/bin/env python3
"""Draw the README's chart of the time for a request: chart.py RESULTS.csv CHART.svg

The CSV has the columns scenario, peer, one_thread and two_threads. The last three are microseconds
a request: of the authors' simulator, and of libkarri. Each scenario has a linear scale of its own.
"""

import argparse
import csv
import math
import sys
from dataclasses import dataclass
from html import escape
from pathlib import Path

SERIES = {
    "peer": "Authors’ simulator, 1 thread",
    "one_thread": "libkarri, 1 thread",
    "two_threads": "libkarri, 2 threads",
}
TITLE = "Mean time to dispatch a request"
NOTE = "Shorter is better. Each scenario has its own scale."

WIDTH, MARGIN, HEADER = 800, 20, 84
BARS_LEFT, LONGEST_BAR, BAR_HEIGHT, BAR_STEP, ROW_HEIGHT = 200, 400, 12, 15, 62
SPEED_RIGHTS = (WIDTH - MARGIN - 56, WIDTH - MARGIN)
LEGEND_LEFTS = (MARGIN, 238, 388)

# The chart brings its own background, so it stays legible if the page's theme is not the system's.
STYLE = """
svg { font: 13px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
.card { fill: #ffffff; stroke: #d1d9e0; } line { stroke: #e6eaef; }
text { fill: #1f2328; } .quiet { fill: #59636e; font-size: 12px; }
.strong { font-weight: 600; } .large { font-size: 17px; font-weight: 600; }
.peer { fill: #9aa4af; } .one_thread { fill: #d98e04; } .two_threads { fill: #0969da; }
@media (prefers-color-scheme: dark) {
  .card { fill: #0d1117; stroke: #3d444d; } line { stroke: #262c36; }
  text { fill: #f0f6fc; } .quiet { fill: #9198a1; }
  .peer { fill: #656c76; } .one_thread { fill: #d9a032; } .two_threads { fill: #58a6ff; }
}
"""


@dataclass(frozen=True)
class Result:
    scenario: str
    microseconds: dict[str, float]  # by series


def read_time(row: dict[str, str], column: str, place: str) -> float:
    try:
        time = float(row[column])
    except ValueError:
        time = math.nan
    if not 0 < time < math.inf:
        raise ValueError(f"{place}: {column} must be a positive number, not {row[column]!r}")
    return time


def read_results(path: Path) -> list[Result]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        rows = csv.DictReader(file, restval="", skipinitialspace=True)
        for column in ("scenario", *SERIES):
            if column not in (rows.fieldnames or ()):
                raise ValueError(f"{path}: no column {column!r}")
        results = []
        for row in rows:
            times = {name: read_time(row, name, f"{path}:{rows.line_num}") for name in SERIES}
            results.append(Result(row["scenario"], times))
    if not results:
        raise ValueError(f"{path}: no rows")
    return results


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}"


def text(x: float, y: float, words: str, style: str = "", anchor: str = "start") -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" class="{style}" text-anchor="{anchor}">'
            f"{escape(words)}</text>")


def bar(x: float, y: float, length: float, series: str) -> str:
    return (f'<rect x="{x}" y="{y}" width="{length:.1f}" height="{BAR_HEIGHT}" rx="1.5" '
            f'class="{series}"/>')


def draw_header() -> list[str]:
    shapes = [text(MARGIN, 34, TITLE, "large"), text(WIDTH - MARGIN, 34, NOTE, "quiet", "end")]
    for left, (series, name) in zip(LEGEND_LEFTS, SERIES.items()):
        shapes += [bar(left, 56, BAR_HEIGHT, series), text(left + BAR_HEIGHT + 6, 66.5, name)]
    return shapes + [text(WIDTH - MARGIN, 66.5, "Speed-up on 1 and 2 threads", "quiet", "end")]


def draw_row(result: Result, top: int) -> list[str]:
    """What follows the first comma of a scenario's name goes on a second line."""
    times, middle = result.microseconds, top + ROW_HEIGHT / 2
    name, _, detail = result.scenario.partition(",")
    shapes = [f'<line x1="{MARGIN}" x2="{WIDTH - MARGIN}" y1="{top}" y2="{top}"/>',
              text(MARGIN, middle + (-3 if detail else 5), name, "strong")]
    if detail:
        shapes.append(text(MARGIN, middle + 14, detail.strip(), "quiet"))
    for place, (series, time) in enumerate(times.items()):
        y = top + 10 + place * BAR_STEP
        length = max(LONGEST_BAR * time / max(times.values()), 1)
        shapes += [bar(BARS_LEFT, y, length, series),
                   text(BARS_LEFT + length + 6, y + 10.5, f"{figure(time)} µs", "quiet")]
    for right, series in zip(SPEED_RIGHTS, ("one_thread", "two_threads")):
        speed = figure(times["peer"] / times[series])
        shapes.append(text(right, middle + 6, f"{speed}×", f"large {series}", "end"))
    return shapes


def draw(results: list[Result]) -> str:
    height = HEADER + ROW_HEIGHT * len(results) + 6
    shapes = draw_header()
    for index, result in enumerate(results):
        shapes += draw_row(result, HEADER + index * ROW_HEIGHT)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" role="img">',
        f"<title>{TITLE}</title>",
        f"<style>{STYLE}</style>",
        f'<rect x="0.5" y="0.5" width="{WIDTH - 1}" height="{height - 1}" rx="6" class="card"/>',
        *shapes,
        "</svg>\n",
    ])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path)
    parser.add_argument("chart", type=Path)
    arguments = parser.parse_args()
    try:
        arguments.chart.write_text(draw(read_results(arguments.results)), encoding="utf-8")
    except (OSError, ValueError, csv.Error) as problem:
        sys.exit(f"chart.py: {problem}")


if __name__ == "__main__":
    main()
