"""Checks each of libkarri's decisions against RidePy's brute force, and times both."""

import argparse
import itertools
import math
import random
import sys
import time
from typing import Any, Callable

from ridepy import data_structures_cython, vehicle_state, vehicle_state_cython
from ridepy.extras.spaces import make_nx_grid
from ridepy.fleet_state import SlowSimpleFleetState
from ridepy.util import dispatchers, dispatchers_cython, spaces, spaces_cython
from ridepy.util.request_generators import RandomRequestGenerator

from karri_ridepy import WINDOWS, KarriFleetState

SEATS = 4
BRUTE_FORCE = dispatchers.BruteForceTotalTravelTimeMinimizingDispatcher()


class CheckedFleetState(KarriFleetState):
    """Before each decision, asks RidePy's dispatcher for its cost on the same stoplists."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.costs: list[tuple[float, float]] = []  # RidePy's, and ours

    def handle_transportation_request(self, req: Any) -> dict[str, Any]:
        theirs = min(BRUTE_FORCE(req, vehicle.stoplist, self.space, vehicle.seat_capacity)[0]
                     for vehicle in self.fleet.values())
        answer = super().handle_transportation_request(req)
        self.costs.append((theirs, self.last_cost))
        return answer

    def differences(self) -> list[tuple[int, float, float]]:
        return [(number, theirs, ours) for number, (theirs, ours) in enumerate(self.costs)
                if not math.isclose(theirs, ours, abs_tol=1e-9)]


def make_city(side: int, seed: int) -> Any:
    """A grid whose streets take 30 to 90 seconds."""
    chance, graph = random.Random(seed), make_nx_grid((side, side))
    for _, _, street in graph.edges(data=True):
        street["distance"] = chance.randint(30, 90)
    return graph


def make_requests(space: Any, count: int, seed: int, **terms: float) -> list[Any]:
    """RidePy's random requests, with whole times: a limit that is met exactly is then met exactly
    in floating point too."""
    generator = RandomRequestGenerator(space=space, seed=seed, **terms)
    requests = list(itertools.islice(generator, count))
    for request, name in itertools.product(requests, ("creation_timestamp", *WINDOWS)):
        setattr(request, name, round(float(getattr(request, name)), 0))
    return requests


def in_python(space: Any, depots: dict[int, int]) -> Any:
    return SlowSimpleFleetState(
        initial_locations=depots, space=space, seat_capacities=SEATS, dispatcher=BRUTE_FORCE,
        vehicle_state_class=vehicle_state.VehicleState)


def in_cython(space: Any, depots: dict[int, int]) -> Any:
    dispatcher = dispatchers_cython.BruteForceTotalTravelTimeMinimizingDispatcher(space.loc_type)
    return SlowSimpleFleetState(
        initial_locations=depots, space=space, seat_capacities=SEATS, dispatcher=dispatcher,
        vehicle_state_class=vehicle_state_cython.VehicleState)


def with_karri(space: Any, depots: dict[int, int]) -> Any:
    return KarriFleetState(initial_locations=depots, space=space, seat_capacities=SEATS)


def measure(label: str, make_fleet: Callable[..., Any], space: Any, depots: dict[int, int],
            requests: list[Any]) -> None:
    """Times the making of the fleet state and the whole simulation, but not of the space."""
    wall, cpu = time.perf_counter(), time.process_time()
    events = list(make_fleet(space, depots).simulate(requests))
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    served = sum(event["event_type"] == "DeliveryEvent" for event in events)
    print(f"{label:<20} serves {served} of {len(requests)} in {wall:.3f} s ({cpu:.3f} s of CPU)",
          flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=400)
    parser.add_argument("--vehicles", type=int, default=50)
    parser.add_argument("--side", type=int, default=16, help="vertices along the grid")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    city = make_city(arguments.side, arguments.seed)
    space = spaces.Graph.from_nx(city)
    requests = make_requests(
        space, arguments.requests, arguments.seed, rate=arguments.vehicles / arguments.side / 25,
        max_pickup_delay=300, max_delivery_delay_abs=600)
    depots = {vehicle: space.random_point() for vehicle in range(arguments.vehicles)}

    measure("RidePy in Python", in_python, space, depots, requests)
    cython_requests = [data_structures_cython.TransportationRequest(**vars(request))
                       for request in requests]
    measure("RidePy in Cython", in_cython, spaces_cython.Graph.from_nx(city), depots,
            cython_requests)
    measure("libkarri", with_karri, space, depots, requests)

    checked = CheckedFleetState(initial_locations=depots, space=space, seat_capacities=SEATS)
    list(checked.simulate(requests))
    differences = checked.differences()
    for number, theirs, ours in differences:
        print(f"request {number} costs {theirs} by RidePy, and {ours} by libkarri")
    print(f"{len(checked.costs) - len(differences)} of {len(requests)} decisions have the cost of "
          "RidePy's brute force")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
