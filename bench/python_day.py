"""Times a day's dispatch from Python's arrays beside karri-sim's, and checks that the two agree.

    PYTHONPATH=examples/python python3 bench/python_day.py NETWORK VEHICLES REQUESTS

Python's time is the whole call, from columns of floats to a column of the result. karri-sim's is
its time in the library. Each is the least of several runs, in turn and on one thread.
"""

import argparse
import csv
import json
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import Any

import numpy

import karri

COLUMNS = ("time", "origin", "destination", "riders", "radius", "max_wait", "earliest", "arrive_by",
           "stop_time", "max_trip", "max_ride", "origin_walk", "destination_walk")


def run_simulator(arguments: argparse.Namespace, out: pathlib.Path) -> tuple[float, list[int]]:
    """The seconds of dispatch, and each decision's cost."""
    subprocess.run([arguments.simulator, "--network", arguments.network, "--threads", "1",
                    "--vehicles", arguments.vehicles, "--requests", arguments.requests,
                    "--beta", "120", "--all-roads",
                    "--radius", str(arguments.radius), "--cache", out / "hierarchy", "--out", out],
                   check=True, capture_output=True)
    with open(out / "decisions.csv", newline="") as log:
        costs = [round(1000 * float(row["cost"] or 0)) for row in csv.DictReader(log)]
    summary = json.loads((out / "summary.json").read_text())
    return summary["dispatch_us_mean"] * len(costs) / 1e6, costs


def as_floats(table: karri.Table[karri.Request]) -> dict[str, Any]:
    """The columns that a day uses, in the type that takes longest to convert."""
    columns = {name: getattr(table, name).astype(float) for name in COLUMNS}
    return {name: values for name, values in columns.items() if not numpy.isnan(values).all()}


def run_python(dispatcher: karri.Dispatcher, day: dict[str, Any]) -> tuple[float, list[int]]:
    started = time.perf_counter()
    costs = dispatcher.insert_requests(**day).cost
    return time.perf_counter() - started, costs.tolist()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in "network", "vehicles", "requests":
        parser.add_argument(name)
    parser.add_argument("--radius", type=int, default=300, help="in seconds")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--simulator", default="build/karri-sim")
    arguments = parser.parse_args()
    network = karri.Network.read(arguments.network)
    scenario = karri.Scenario(network, arguments.vehicles, arguments.requests)
    day = as_floats(scenario.request_table())
    options = karri.Options(radius=arguments.radius * karri.SECOND)

    times = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(arguments.runs):
            simulator_time, expected = run_simulator(arguments, pathlib.Path(folder))
            hierarchy = karri.Hierarchy.load(network, pathlib.Path(folder, "hierarchy"))
            fleet = karri.Fleet(network)
            fleet.add_vehicles(vehicle for vehicle, _ in scenario.vehicles())
            python_time, costs = run_python(karri.Dispatcher(hierarchy, fleet, options), day)
            if costs != expected:
                sys.exit("Python and karri-sim have decided differently")
            times.append((simulator_time, python_time))
    simulator_time, python_time = (min(each) for each in zip(*times))
    print(f"{len(costs)} requests: karri-sim {simulator_time:.3f} s, Python {python_time:.3f} s, "
          f"ratio {python_time / simulator_time:.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
