"""The time of a request and of a whole run, beside the simulator of KaRRi's authors."""

import os
import platform
import re
from dataclasses import dataclass, replace
from pathlib import Path

import chart

from . import days
from .lab import CHECKOUT, Day, Lab, Missing, run
from .page import figure, markdown, times

PAPERS_MODEL = "--beta", 120, "--all-roads"
ANY_WALK = "--max-walk", 604800  # as the peer has it


def machine(lab: Lab) -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text("utf-8"))
    compiler = run([os.environ.get("CC", "cc"), "--version"]).output.splitlines()[0]
    summary = lab.simulate(replace(days.demo(lab), first=1), timed=False).summary
    return markdown(["Release", "Processor", "Cores", "Kernels", "Compiler, at `-O2`"],
                    [[summary["version"], models[0] if models else platform.machine(),
                      str(os.cpu_count()), summary["kernels"], compiler]], 5)


@dataclass(frozen=True)
class PeerRun:
    us: float
    seconds: float
    megabytes: float


_raced: dict[tuple[Day, int], PeerRun] = {}


def race(lab: Lab, day: Day, radius: int) -> PeerRun:
    """Only at radius 0 can another of the peer's builds be faster than the first."""
    if not lab.peers:
        raise Missing("PEER names no build of the authors' simulator")
    if (day, radius) not in _raced:
        peers = [f"--peer={peer}" for peer in (lab.peers[:1] if radius else lab.peers)]
        line = lab.python(lab.outside("tools/race"), *peers, *day.flags(), "--radius", radius, "--",
                          lab.build / "karri-sim").output
        found = re.search(r"peer (\d+) us a request \(([\d.]+) s, (\d+) MB", line)
        if not found:
            raise ValueError(f"race has printed {line!r}")
        _raced[day, radius] = PeerRun(*map(float, found.groups()))
    return _raced[day, radius]


def peer(lab: Lab) -> str:
    """Also renews bench/results.csv, and the chart that is drawn from it."""
    small = days.berlin(lab, 1)
    rows, results = [], []
    for day, radius in ((small, 0), (small, 300), (small, 600), (days.berlin(lab, 10), 300),
                        (days.new_york(lab), 300), (days.manhattan(lab, 20000), 300)):
        theirs = race(lab, day, radius)
        one, two = (lab.simulate(day, *PAPERS_MODEL, *ANY_WALK, "--radius", radius, threads=threads)
                    for threads in (1, 2))
        rows.append([day.name, str(radius), figure(theirs.us), figure(one.us),
                     times(theirs.us / one.us), figure(two.us), times(theirs.us / two.us)])
        results.append({"scenario": f"{day.name}, radius {radius}", "peer": round(theirs.us),
                        "one_thread": round(one.us, 1), "two_threads": round(two.us, 1)})
    path = CHECKOUT / "bench/results.csv"
    days.write_csv(path, results)
    (CHECKOUT / "docs/images/speed.svg").write_text(chart.draw(chart.read_results(path)), "utf-8")
    return markdown(["Scenario", "Radius", "Authors', µs", "1 thread, µs", "Faster by",
                     "2 threads, µs", "Faster by"], rows)


def whole_run(lab: Lab) -> str:
    rows = []
    for day in days.berlin(lab, 1), days.berlin(lab, 10):
        theirs = race(lab, day, 300)
        ours = lab.simulate(day, "--beta", 120, threads=2, cached=False)
        rows.append([day.name, figure(theirs.seconds), figure(ours.seconds),
                     times(theirs.seconds / ours.seconds), figure(theirs.megabytes),
                     figure(ours.megabytes)])
    return markdown(["Scenario", "Authors', s", "`karri-sim`, s", "Faster by", "Authors', MB",
                     "`karri-sim`, MB"], rows)


def cached_run(lab: Lab) -> str:
    rows = []
    for day in days.berlin(lab, 1), days.berlin(lab, 10):
        plain, mapped = lab.simulate(day, threads=2), lab.simulate(day, "--geojson", threads=2)
        dispatch = plain.us * plain.summary["requests"] / 1e6
        rows.append([day.name, figure(plain.seconds), figure(dispatch),
                     figure(plain.seconds - dispatch), figure(mapped.seconds)])
    return markdown(["With `--cache`", "Whole run, s", "Dispatch, s", "All else, s",
                     "With `--geojson`, s"], rows)


def preparing(lab: Lab) -> str:
    rows = []
    for day in (days.manhattan(lab), replace(days.berlin(lab, 1), name="Berlin"), days.porto(lab),
                days.new_york(lab), days.grid(lab)):
        brief = replace(day, first=1)
        runs = [lab.simulate(brief, threads=1, cached=False, timed=False),
                lab.simulate(brief, threads=2, cached=False, timed=False),
                lab.simulate(brief, threads=2, timed=False)]
        nodes = sum(1 for _ in days.read_csv(day.network / "nodes.csv"))
        rows.append([day.name, f"{nodes:,}",
                     *(figure(each.summary["prepare_s"]) for each in runs),
                     figure(runs[1].megabytes)])
    return markdown(["Network", "Nodes", "1 thread, s", "2 threads, s", "From `--cache`, s",
                     "Peak MB"], rows)


def labels(lab: Lab) -> str:
    found = lab.benchmarks(days.berlin(lab, 1), "^hierarchy/(load|renew|query)/")
    cases = {"Load from a file, ms": "load/{}", "Renew every street, ms": "renew/{}",
             "Driving time between two nodes, µs": "query/{}/drive_time",
             "Driving path, µs": "query/{}/drive_path", "Walking time, µs": "query/{}/walk_time"}
    return markdown(["Berlin", "With labels", "Without"], (
        [label, *(figure(found["hierarchy/" + name.format(kind)]["real_time"])
                  for kind in ("labels", "no_labels"))] for label, name in cases.items()))


def phases(lab: Lab) -> str:
    small = days.berlin(lab, 1)
    cases = (small, 0), (small, 300), (small, 600), (days.berlin(lab, 10), 300)
    columns = []
    for day, radius in cases:
        output = lab.simulate(day, "--radius", radius, "--profile").output
        lines = re.findall(r"^(\S.*?) +([\d.]+)(?: +[\d.]+){3}$", output, re.MULTILINE)
        columns.append({name: float(time) for name, time in lines})
    return markdown(["Phase", *(f"{day.name}, radius {radius}" for day, radius in cases)],
                    ([name, *(f"{column[name]:.1f}" for column in columns)] for name in columns[0]
                     if any(column[name] > 0 for column in columns)))
