#!/usr/bin/env python3
"""Plan a booked day with karri-sim --improve, VROOM and PyVRP, and print a table of the results.

Door to door, with hard limits and no weight on riders' time, such a day is a pickup-and-delivery
problem with time windows, in which only driving counts. Every request needs an `earliest`, and no
other terms of its own. All run on one thread, and times are CPU seconds. The solvers get their
matrix for free; karri-sim's time is that of the whole process, with the hierarchy in its cache.

With --fleets the day is planned once for each size of fleet, with the file's first vehicles. That
shows how few each planner needs to serve everyone.

It needs the package karri and, for the rows that are asked for, the program vroom or pyvrp 0.14.
"""

import argparse
import json
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterator, Optional

import karri
from booked_day import Result, run_timed, simulate

HOUR = 3600 * karri.SECOND
RULES = karri.Options(beta=600 * karri.SECOND)  # as in karri-sim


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
    drives = query.matrix(karri.DRIVE, nodes, nodes).tolist()
    if any(karri.NEVER in row for row in drives):
        sys.exit("solvers.py: every place must be reachable by road from every other")
    shipments = [shipment_of(request, len(vehicles) + 2 * k, drives)
                 for k, request in enumerate(requests)]
    return Problem(vehicles, shipments, drives)


def vroom_input(problem: Problem) -> dict[str, Any]:
    def step(visit: Visit) -> dict[str, Any]:
        return {"id": visit.place, "location_index": visit.place, "service": RULES.stop_time,
                "time_windows": [[visit.earliest, visit.latest]]}

    return {"matrices": {"car": {"durations": problem.drives}},
            "vehicles": [{"id": place, "start_index": place, "capacity": [vehicle.capacity],
                          "time_window": [vehicle.start, vehicle.end]}
                         for place, vehicle in enumerate(problem.vehicles)],
            "shipments": [{"pickup": step(each.pickup), "delivery": step(each.dropoff),
                           "amount": [each.riders]} for each in problem.shipments]}


def solve_with_vroom(given: argparse.Namespace, problem: Problem, level: int, work: Path) -> Result:
    asked, answer = work / "problem.json", work / "solution.json"
    asked.write_text(json.dumps(vroom_input(problem)), encoding="utf-8")
    limit = ["--limit", str(given.vroom_limit)] if given.vroom_limit else []
    seconds = run_timed([given.vroom_program, "--input", asked, "--output", answer,
                         "--threads", "1", "--explore", str(level), *limit])
    summary = json.loads(answer.read_text(encoding="utf-8"))["summary"]
    return Result(summary["duration"] / HOUR, summary["unassigned"] // 2, seconds)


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


def solve_with_karri(given: argparse.Namespace, fleet: int, trials: int, work: Path) -> Result:
    rows = given.vehicles.read_text(encoding="utf-8").splitlines(keepends=True)
    (work / "fleet.csv").write_text("".join(rows[:1 + fleet]), encoding="utf-8")
    return simulate([given.sim, "--network", given.network, "--vehicles", work / "fleet.csv",
                     "--requests", given.requests, "--cache", work / "cache",
                     "--improve", str(trials)], work / "out")


def solve_with_each(given: argparse.Namespace, problem: Problem,
                    work: Path) -> Iterator[tuple[str, Optional[Result]]]:
    for trials in given.improve:
        yield f"`--improve {trials}`", solve_with_karri(given, len(problem.vehicles), trials, work)
    for level in given.vroom:
        yield f"VROOM, level {level}", solve_with_vroom(given, problem, level, work)
    for seconds in given.pyvrp:
        yield f"PyVRP, {seconds:g} s", solve_with_pyvrp(problem, seconds)


def print_row(name: str, fleet: int, result: Optional[Result]) -> None:
    cells = (f"{result.hours:.1f} | {result.unserved} | {result.seconds:.1f}" if result
             else "no feasible plan | |")
    print(f"| {name} | {fleet} | {cells} |", flush=True)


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
    parser.add_argument("--vroom-program", default="vroom", help="[%(default)s]")
    parser.add_argument("--vroom-limit", type=int, metavar="SECONDS", help="of each search")
    parser.add_argument("--fleets", type=int, nargs="+", metavar="COUNT",
                        help="sizes of the fleet [the whole file]")
    parser.add_argument("--pyvrp", type=float, nargs="+", default=[], metavar="SECONDS",
                        help="PyVRP's budgets")
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    problem = read_problem(given)
    print("| Planner | Vehicles | Driving, h | Unserved | CPU time, s |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        if given.improve:
            solve_with_karri(given, len(problem.vehicles), 0, Path(folder))  # fills the cache
        for fleet in given.fleets or [len(problem.vehicles)]:
            smaller = replace(problem, vehicles=problem.vehicles[:fleet])
            for name, result in solve_with_each(given, smaller, Path(folder)):
                print_row(name, len(smaller.vehicles), result)


if __name__ == "__main__":
    main()
