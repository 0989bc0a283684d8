"""Run karri-sim on a day as a pickup-and-delivery problem, in which only driving counts."""

import csv
import json
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence, Union

FLAGS = "--radius 0 --no-walk --strict --trip-weight 0 --threads 1".split()

Command = Sequence[Union[str, Path]]


@dataclass(frozen=True)
class Result:
    hours: float  # of driving
    unserved: int
    seconds: float  # of CPU time


def run_timed(command: Command) -> float:
    """Returns the CPU seconds that the command took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def simulate(command: Command, out: Path) -> Result:
    seconds = run_timed([*command, *FLAGS, "--out", out])
    with open(out / "legs.csv", encoding="utf-8", newline="") as legs:
        driven = sum(float(leg["arrival"]) - float(leg["departure"])
                     for leg in csv.DictReader(legs))
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    return Result(driven / 3600, summary["rejected"], seconds)
