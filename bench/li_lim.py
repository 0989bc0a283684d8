#!/usr/bin/env python3
"""Plan Li and Lim's pickup-and-delivery instances with karri-sim --improve, and print a table.

FOLDER has best-known.csv, with the columns instance and best_known, and a folder for each instance
with its network, vehicles.csv, breaks.csv and requests.csv. Each fleet is that of the best known
plan, so everyone can be served. A unit of length is a minute of driving. Times are CPU seconds of
the whole process, on one thread.
"""

import argparse
import csv
import random
import re
import statistics
import tempfile
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Optional

from booked_day import Result, simulate

UNITS_AN_HOUR = 60


@dataclass(frozen=True)
class Solved:
    name: str
    result: Result
    best_known: float

    @property
    def excess(self) -> float:
        return self.result.hours * UNITS_AN_HOUR / self.best_known - 1

    @property
    def family(self) -> str:
        """lc1 for lc104: clustered, random or mixed places, and short or long routes."""
        return re.sub(r"\d\d$", "", self.name)


def shuffle_requests(given: Path, out: Path, seed: int) -> Path:
    heading, *rows = given.read_text(encoding="utf-8").splitlines()
    random.Random(seed).shuffle(rows)
    out.write_text("\n".join([heading, *rows, ""]), encoding="utf-8")
    return out


def solve(given: argparse.Namespace, name: str, work: Path) -> Result:
    folder = given.folder / name
    requests = folder / "requests.csv"
    if given.shuffle is not None:
        requests = shuffle_requests(requests, work / f"{name}.csv", given.shuffle)
    return simulate([given.sim, "--network", folder, "--vehicles", folder / "vehicles.csv",
                     "--breaks", folder / "breaks.csv", "--requests", requests,
                     "--improve", str(given.improve)], work / name)


def print_row(name: str, instances: list[Solved]) -> None:
    whole = [each for each in instances if each.result.unserved == 0]
    excess = f"{statistics.mean(each.excess for each in whole):+.2%}" if whole else ""
    seconds = [each.result.seconds for each in instances]
    print(f"| {name} | {len(whole)} of {len(instances)} "
          f"| {sum(each.result.unserved for each in instances)} | {excess} "
          f"| {statistics.mean(seconds):.1f} | {max(seconds):.1f} |", flush=True)


def read_best_known(folder: Path, only: Optional[list[str]]) -> dict[str, float]:
    with open(folder / "best-known.csv", encoding="utf-8", newline="") as table:
        lengths = {row["instance"]: float(row["best_known"]) for row in csv.DictReader(table)}
    return {name: lengths[name] for name in sorted(only or lengths)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--sim", default="build/karri-sim", help="the simulator [%(default)s]")
    parser.add_argument("--improve", type=int, default=300, metavar="N",
                        help="trials for each request [%(default)s]")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="book in another order")
    parser.add_argument("--only", nargs="+", metavar="INSTANCE", help="these, each in its own row")
    parser.add_argument("--out", type=Path, help="keep the runs in this folder")
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    print("| Instances | Served whole | Riders rejected | Length against the best known "
          "| Mean time, s | Longest, s |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        work = given.out or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        solved = (Solved(name, solve(given, name, work), length)
                  for name, length in read_best_known(given.folder, given.only).items())
        every: list[Solved] = []
        for name, members in groupby(solved, lambda each: each.name if given.only else each.family):
            instances = list(members)
            print_row(name, instances)
            every += instances
    print_row("All", every)


if __name__ == "__main__":
    main()
