"""Running the programs that are measured."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Mapping, Optional, Sequence

CHECKOUT = Path(__file__).resolve().parents[2]
SMOKE_REQUESTS = 24
SHORT_RUN = 3.0  # seconds; a run that ends sooner is made thrice

Command = Sequence[object]


class Missing(Exception):
    """A table needs data or a program that is not at hand."""


@dataclass(frozen=True)
class Day:
    name: str
    network: Path
    vehicles: Path
    requests: Path
    first: Optional[int] = None

    def flags(self) -> list[object]:
        return ["--network", self.network, "--vehicles", self.vehicles, "--requests", self.requests,
                *(["--first", self.first] if self.first else [])]


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float  # by the wall's clock
    megabytes: float  # at its peak
    summary: Mapping[str, Any] = field(default_factory=dict)  # karri-sim's

    @property
    def us(self) -> float:
        return float(self.summary["dispatch_us_mean"])


def run(command: Command, environment: Mapping[str, str] = os.environ) -> Run:
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=output, stderr=errors, env=environment)
        _, status, usage = os.wait4(process.pid, 0)  # which alone gives this child's memory
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, " ".join(words),
                                                stderr=errors.read())
        return Run(output.read(), seconds, usage.ru_maxrss / 1024)


def existing(path: Path) -> Path:
    if not path.exists():
        raise Missing(f"there is no {path}")
    return path


@dataclass
class Lab:
    """With `smoke` every day is the demo's first few requests, and nothing is repeated."""
    build: Path
    shared: Path
    work: Path  # for inputs that are made once, and kept
    peers: list[Path]
    vroom: str
    smoke: bool
    _runs: dict[str, Run] = field(default_factory=dict)

    def outside(self, name: str) -> Path:
        """Data or a tool that is no part of the project."""
        if self.smoke:
            raise Missing("a smoke run uses only the demo city")
        return existing(self.shared / name)

    def python(self, *command: object) -> Run:
        """With this checkout's package, on this build's library."""
        library = existing(self.build / "libkarri.so").resolve()
        return run([sys.executable, "-B", *command],
                   {**os.environ, "PYTHONPATH": str(CHECKOUT / "examples/python"),
                    "KARRI_LIBRARY": str(library)})

    def karri_import(self, *command: object) -> Run:
        return self.python(CHECKOUT / "examples/import/karri-import", *command)

    def simulate(self, day: Day, *flags: object, threads: int = 1, cached: bool = True,
                 timed: bool = True) -> Run:
        """The quickest of a few runs of karri-sim. Tables that ask for the same run share it."""
        command = [self.build / "karri-sim", *day.flags(), "--threads", threads, *flags]
        if cached:
            command += ["--cache", self._cache(day, "--all-roads" in flags)]
        key = str((command, timed))
        if key not in self._runs:
            runs = [self._simulate_once(command)]
            while timed and not self.smoke and len(runs) < 3 and runs[0].seconds < SHORT_RUN:
                runs.append(self._simulate_once(command))
            self._runs[key] = replace(min(runs, key=lambda each: each.us),
                                      seconds=min(each.seconds for each in runs))
        return self._runs[key]

    def _cache(self, day: Day, all_roads: bool) -> Path:
        """A file that holds the prepared network already."""
        path = self.work / f"{day.network.name}{'-all' if all_roads else ''}.ch"
        if str(path) not in self._runs:
            self._runs[str(path)] = self._simulate_once(
                [self.build / "karri-sim", *replace(day, first=1).flags(), "--cache", path,
                 *(["--all-roads"] if all_roads else [])])
        return path

    def _simulate_once(self, command: Command) -> Run:
        with tempfile.TemporaryDirectory(dir=self.work) as out:
            done = run([*command, "--out", out])
            return replace(done, summary=json.loads(Path(out, "summary.json").read_text("utf-8")))

    def benchmarks(self, day: Day, pattern: str, *flags: object) -> dict[str, dict[str, Any]]:
        """The counters of karri-bench's benchmarks, by their names."""
        brief = ["--stress=20", "--patience=0", "--benchmark_min_time=0"] if self.smoke else []
        done = run([self.build / "bench/karri-bench", f"--network={day.network}",
                    f"--vehicles={day.vehicles}", f"--requests={day.requests}", "--cutoff=0",
                    *([f"--first={day.first}"] if day.first else []), f"--scratch={self.work}",
                    f"--benchmark_filter={pattern}", "--benchmark_format=json", *flags, *brief])
        return {re.sub("/iterations:.*", "", each["name"]): each
                for each in json.loads(done.output)["benchmarks"]}
