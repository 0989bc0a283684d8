#!/usr/bin/env python3
"""Plan a booked day with karri-sim --improve, VROOM and PyVRP, and print a table of the results.

Door to door, with hard limits and no weight on riders' time, such a day is a pickup-and-delivery
problem with time windows, in which only driving counts. Every request needs an `earliest`, and no
other terms of its own. All run on one thread, and times are CPU seconds. The solvers get their
matrix for free; karri-sim's time is that of the whole process, with the hierarchy in its cache.

It needs the package karri, and pyvroom 1.15 or pyvrp 0.14 for the rows that are asked for.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import karri

HOUR = 3600 * karri.SECOND
RULES = karri.Options()
FLAGS = "--radius 0 --no-walk --strict --trip-weight 0 --threads 1".split()


@dataclass(frozen=True)
class Visit:
    """A place in the matrix, and the times between which the stop there must begin."""
    place: int
    earliest: int
    latest: int


@dataclass(frozen=True)
class Shipment:
    pickup: Visit
    dropoff: Visit
    riders: int


@dataclass(frozen=True)
class Problem:
    """Vehicle k starts at place k, and ends wherever its last stop is."""
    vehicles: list[karri.Vehicle]
    shipments: list[Shipment]
    drives: list[list[int]]


@dataclass(frozen=True)
class Result:
    hours: float  # of driving
    unserved: int
    seconds: float


def shipment_of(request: karri.Request, place: int, drives: list[list[int]]) -> Shipment:
    """A wait ends when the vehicle leaves the pickup, and a trip when it reaches the dropoff."""
    if request.earliest is None:
        sys.exit("solvers.py: every request must have an `earliest`")
    opens = max(request.earliest - RULES.stop_time, 0)
    longest_trip = RULES.alpha * drives[place][place + 1] // 100 + RULES.beta
    return Shipment(Visit(place, opens, request.earliest + RULES.max_wait - RULES.stop_time),
                    Visit(place + 1, request.earliest, request.earliest + longest_trip),
                    request.riders)


def read_problem(given: argparse.Namespace) -> Problem:
    network = karri.Network.read(given.network)
    scenario = karri.Scenario(network, given.vehicles, given.requests)
    vehicles = [vehicle for vehicle, _ in scenario.vehicles()]
    requests = [request for request, _ in scenario.requests()
                if request.origin != request.destination]
    nodes = [vehicle.node for vehicle in vehicles]
    nodes += [node for request in requests for node in (request.origin, request.destination)]
    query = karri.Query(karri.Hierarchy(network))
    drives = [[query.time(karri.DRIVE, start, end) for end in nodes] for start in nodes]
    if any(karri.NEVER in row for row in drives):
        sys.exit("solvers.py: every place must be reachable by road from every other")
    shipments = [shipment_of(request, len(vehicles) + 2 * k, drives)
                 for k, request in enumerate(requests)]
    return Problem(vehicles, shipments, drives)


def solve_with_vroom(problem: Problem, level: int) -> Result:
    import vroom

    def step(visit: Visit) -> object:
        return vroom.ShipmentStep(visit.place, visit.place, default_service=RULES.stop_time,
                                  time_windows=[vroom.TimeWindow(visit.earliest, visit.latest)])

    model = vroom.Input()
    model.set_durations_matrix("car", problem.drives)
    for place, vehicle in enumerate(problem.vehicles):
        model.add_vehicle(vroom.Vehicle(place, start=place, capacity=[vehicle.capacity],
                                        time_window=vroom.TimeWindow(vehicle.start, vehicle.end)))
    for each in problem.shipments:
        model.add_shipment(step(each.pickup), step(each.dropoff), vroom.Amount([each.riders]))
    began = time.process_time()
    summary = model.solve(exploration_level=level, nb_threads=1).summary
    return Result(summary.duration / HOUR, summary.unassigned // 2, time.process_time() - began)


def solve_with_pyvrp(problem: Problem, seconds: float) -> Optional[Result]:
    """None if it has found no feasible plan in that time."""
    import numpy
    import pyvrp

    # Its routes must end at a depot, so there is one more place, which is no drive from any other.
    anywhere = len(problem.drives)
    drives = numpy.pad(numpy.array(problem.drives, dtype=numpy.int64), (0, 1))
    depots = [pyvrp.Depot(place) for place in [*range(len(problem.vehicles)), anywhere]]
    vehicles = [pyvrp.VehicleType(capacity=[vehicle.capacity], start_depot=place,
                                  end_depot=len(depots) - 1, tw_early=vehicle.start,
                                  tw_late=vehicle.end)
                for place, vehicle in enumerate(problem.vehicles)]
    shipments = [pyvrp.Shipment(each.pickup.place, each.dropoff.place,
                                each.pickup.earliest, each.pickup.latest, RULES.stop_time,
                                each.dropoff.earliest, each.dropoff.latest, RULES.stop_time,
                                [each.riders]) for each in problem.shipments]
    data = pyvrp.ProblemData([pyvrp.Location(0, 0) for _ in drives], [], depots, vehicles,
                             [drives], [drives], shipments=shipments)
    began = time.process_time()
    best = pyvrp.solve(data, lambda _: time.process_time() - began >= seconds,
                       collect_stats=False).best
    spent = time.process_time() - began
    return Result(best.distance() / HOUR, 0, spent) if best.is_feasible() else None


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def simulate(given: argparse.Namespace, trials: int, folder: Path) -> Result:
    began = seconds_of_children()
    subprocess.run([given.sim, "--network", given.network, "--vehicles", given.vehicles,
                    "--requests", given.requests, "--out", folder, "--cache", folder / "cache",
                    "--improve", str(trials), *FLAGS], check=True, stdout=subprocess.DEVNULL)
    seconds = seconds_of_children() - began
    with open(folder / "legs.csv", encoding="utf-8", newline="") as legs:
        driven = sum(float(leg["arrival"]) - float(leg["departure"])
                     for leg in csv.DictReader(legs))
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return Result(driven / 3600, summary["rejected"], seconds)


def print_row(name: str, result: Optional[Result]) -> None:
    cells = (f"{result.hours:.1f} | {result.unserved} | {result.seconds:.1f}" if result
             else "no feasible plan | |")
    print(f"| {name} | {cells} |", flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in "network", "vehicles", "requests":
        parser.add_argument(f"--{name}", type=Path, required=True, help="as for karri-sim")
    parser.add_argument("--sim", default="build/karri-sim", help="the simulator [%(default)s]")
    parser.add_argument("--improve", type=int, nargs="+", default=[], metavar="N",
                        help="karri-sim's trials for each request")
    parser.add_argument("--vroom", type=int, nargs="+", default=[], choices=range(6),
                        help="VROOM's exploration levels")
    parser.add_argument("--pyvrp", type=float, nargs="+", default=[], metavar="SECONDS",
                        help="PyVRP's budgets")
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    print("| Planner | Driving, h | Unserved | CPU time, s |\n|---|---|---|---|")
    if given.improve:
        with tempfile.TemporaryDirectory() as folder:
            simulate(given, 0, Path(folder))  # fills the cache
            for trials in given.improve:
                print_row(f"`--improve {trials}`", simulate(given, trials, Path(folder)))
    if given.vroom or given.pyvrp:
        problem = read_problem(given)
        for level in given.vroom:
            print_row(f"VROOM, level {level}", solve_with_vroom(problem, level))
        for seconds in given.pyvrp:
            print_row(f"PyVRP, {seconds:g} s", solve_with_pyvrp(problem, seconds))


if __name__ == "__main__":
    main()
