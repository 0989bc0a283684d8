"""Every feature through every interface, on small and large inputs."""

import os
import tempfile
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Iterator

from . import days
from .lab import CHECKOUT, Command, Day, Lab, Missing, run
from .page import figure, markdown, times

MORNING = 30000  # requests of Berlin 10%
HARD = "--radius", 0, "--no-walk", "--strict", "--max-wait", 300
USUAL = "The defaults"

# ---- karri-sim ----


def variants(lab: Lab, day: Day) -> Iterator[tuple[str, Day, Command, str]]:
    """Each with its name, and the name of the one that it is to be compared with."""
    yield USUAL, day, [], USUAL
    yield "Single calls, `--batch 1`", day, ["--batch", 1], USUAL
    yield "`--kernels scalar`", day, ["--kernels", "scalar"], USUAL
    yield "`--method karri`", day, ["--method", "karri"], USUAL
    yield "A break for every vehicle", day, ["--breaks", days.breaks(lab, day)], USUAL
    half = days.booked(lab, day, 0.5, 4 * days.HOUR)
    some_booked = "Half booked, up to 4 h ahead"
    yield some_booked, half, [], USUAL
    yield "All booked, up to a day ahead", days.booked(lab, day, 1, 24 * days.HOUR), [], USUAL
    traffic = "--traffic", days.traffic(lab, day)
    yield "`--traffic`", day, traffic, USUAL
    yield "`--traffic`, against half booked", half, traffic, some_booked
    yield "`--edge-times`, 4 periods", day, ["--edge-times", days.edge_times(lab, day)], USUAL
    yield "`--timetable`", day, ["--timetable", days.timetable(lab, day)], USUAL
    yield "`--radius 0`", day, ["--radius", 0], USUAL
    yield "`--hubs 500`, against radius 0", day, ["--radius", 0, "--hubs", 500], "`--radius 0`"
    many = 1000 if days.is_demo(lab, day) else 5000
    yield "`--hubs 5000`, or 1000 in the demo", day, ["--radius", 0, "--hubs", many], "`--radius 0`"
    yield "`--radius 900`", day, ["--radius", 900], USUAL
    yield "`--radius 2400`, against 900", day, ["--radius", 2400], "`--radius 900`"
    yield "Hard limits", day, HARD, USUAL
    yield "`--rebalance`, against hard limits", day, [*HARD, "--rebalance"], "Hard limits"
    yield "`--improve 1`, against hard limits", day, [*HARD, "--improve", 1], "Hard limits"


def simulator(lab: Lab) -> str:
    heading: list[str] = []
    cells: dict[str, list[str]] = {}
    for day in days.demo(lab), days.berlin(lab, 1), days.berlin(lab, 10, MORNING):
        heading += [f"{day.name}: µs", "ratio", "whole run, s"]
        runs = {}
        for name, variant, flags, base in variants(lab, day):
            done = runs[name] = lab.simulate(variant, *flags)
            cells.setdefault(name, []).extend([
                figure(done.us), times(done.us / runs[base].us), figure(done.seconds)])
    return markdown(["Day", *heading], ([name, *row] for name, row in cells.items()))


# ---- C, Python and Java ----

CALLS = {
    "insert_request": "Insert a request",
    "insert_requests": "The same, in a batch of 500",
    "quote_request": "Quote",
    "quote_options": "Quote five options",
    "quote_in_traffic": "Quote in traffic",
    "quote_journey": "Quote with a timetable",
    "insert_and_cancel": "Insert and cancel",
    "make_room": "Make room: a hard wait of 2 minutes, 100 trials",
    "get_vehicle": "Get a vehicle's position",
    "get_stops": "Get its stops",
    "report_position": "Get its position, and report a delay",
    "add_break": "Get its position, lift its shift's end, add a break",
    "remove_vehicle": "Remove it, and rescue its riders",
    "rebalance": "Advise on rebalancing",
    "improve": "Improve, 100 trials",
    "snapshot": "Take a snapshot",
    "restore": "Restore it",
    "set_traffic": "Set speeds by the time of day",
    "set_timetable": "Set a timetable",
    "renew": "Renew the hierarchy, with its labels",
    "switch_ch": "Switch to that",
    "query_time": "Query a time",
    "query_path": "Query a path",
    "query_matrix": "Query a matrix of 500 by 500",
}


def java_command(lab: Lab) -> Command:
    jars = sorted(lab.build.glob("karri-*.jar"), key=os.path.getmtime)
    if not jars:
        raise Missing("the Java binding is not built")
    java = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"
    return [java, "--enable-native-access=ALL-UNNAMED", "-cp", jars[-1],
            CHECKOUT / "bench/Calls.java"]


def time_calls(lab: Lab, day: Day) -> list[dict[str, float]]:
    """From C, Python and Java. A smoke run leaves Java to `make test-java`."""
    java = [] if lab.smoke else java_command(lab)
    timetable = days.timetable(lab, day)
    arguments = [day.network, day.vehicles, day.requests, timetable, day.first or 10**9,
                 0 if lab.smoke else 300]
    from_c = lab.benchmarks(day, "^call/", f"--timetable={timetable}")
    printed = [lab.python(CHECKOUT / "bench/calls.py", *arguments)]
    printed += [run([*java, *arguments])] if java else []
    return [{name: from_c[f"call/{name}"]["us"] for name in CALLS},
            *({name: float(time) for name, time in map(str.split, each.output.splitlines())}
              for each in printed)]


def calls(lab: Lab) -> str:
    small, large = days.demo(lab), days.berlin(lab, 10, MORNING)
    columns = time_calls(lab, small) + time_calls(lab, large)
    heading = ["Call", f"{small.name}: C", "Python", "Java", f"{large.name}: C", "Python", "Java"]
    return markdown(heading, ([label, *(figure(column[name]) for column in columns)]
                              for name, label in CALLS.items()))


# ---- karri-import ----

def import_commands(lab: Lab, day: Day, trips: int) -> Iterator[tuple[str, Command]]:
    cells = days.made_csv(lab, f"{day.network.name}-cells", lambda: (
        {"lat": node["lat"], "lon": node["lon"], "people": 10, "jobs": 5}
        for node in islice(days.read_csv(day.network / "nodes.csv"), 0, None, 10)))
    demand = "demand", "--network", day.network, "--grid", cells, "--trips", trips
    records = days.made(lab, f"{day.network.name}-{trips}-trips",
                        lambda out: lab.karri_import(*demand, out))
    yield "`demand --grid`", demand
    yield "`trips`", ["trips", records / "requests.csv"]
    yield "`service --stop-spacing 300`", ["service", "--network", day.network,
                                           "--stop-spacing", 300]


def importer(lab: Lab) -> str:
    sizes = [(days.demo(lab), 1000), (replace(days.berlin(lab, 1), name="Berlin"), 1000000)]
    heading: list[str] = []
    cells: dict[str, list[str]] = {}
    for day, trips in sizes[:1] if lab.smoke else sizes:
        heading += [f"{day.name}, {trips:,} trips: s", "MB"]
        for name, command in import_commands(lab, day, trips):
            with tempfile.TemporaryDirectory(dir=lab.work) as out:
                done = lab.karri_import(*command, out)
            cells.setdefault(name, []).extend([figure(done.seconds), figure(done.megabytes)])
    return markdown(["Command", *heading], ([name, *row] for name, row in cells.items()))
