"""Make the calls of calls.cpp from Python, and print the microseconds that each takes.

    PYTHONPATH=examples/python python3 bench/calls.py NETWORK VEHICLES REQUESTS TIMETABLE FIRST MS

It takes the first FIRST requests, and repeats each case for MS milliseconds.
"""

import sys
import time
from dataclasses import replace
from typing import Callable, Optional, Sequence

import karri

PROBES, OPTIONS, TRIALS, SLOW_PROBES = 500, 5, 100, 20
HOUR = 3600 * karri.SECOND
RUSH_HOURS = [karri.Speed(time=hour * HOUR, speed=speed)
              for hour, speed in ((7, 70), (10, 90), (15, 70), (19, 100))]

# Makes some calls, and returns how many.
Calls = Callable[[karri.Dispatcher], int]


class Host:
    """A scenario's day after half of its requests, and what the calls are made with."""

    def __init__(self, network: str, vehicles: str, requests: str, timetable: str, first: int):
        self.network = karri.Network.read(network)
        self.hierarchy = karri.Hierarchy(self.network)
        self.query = karri.Query(self.hierarchy)
        self.timetable = karri.Timetable.read(self.network, timetable)
        scenario = karri.Scenario(self.network, vehicles, requests)
        day = [request for request in scenario.request_table()[:first]
               if karri.NO_NODE not in (request.origin, request.destination)]
        morning = day[:len(day) // 2]
        self.probes = [replace(request, time=morning[-1].time)
                       for request in day[len(morning):][:PROBES]]
        fleet = karri.Fleet(self.network)
        fleet.add_vehicles(vehicle for vehicle, _ in scenario.vehicles())
        dispatcher = karri.Dispatcher(self.hierarchy, fleet)
        dispatcher.insert_requests(morning)
        self.snapshot = dispatcher.snapshot()
        quotes = map(dispatcher.quote_request, self.probes)
        self.vehicles = sorted({quote.vehicle for quote in quotes
                                if quote.outcome == karri.OUTCOME_RIDE})
        self.edges = range(0, self.network.edge_count(), 10)
        self.drives = [min(2 * self.network.get_edge(k).drive, karri.NEVER) for k in self.edges]

    def resume(self) -> karri.Dispatcher:
        dispatcher = karri.Dispatcher(self.hierarchy, karri.Fleet(self.network))
        dispatcher.restore(self.snapshot)
        return dispatcher

    def renew(self) -> karri.Hierarchy:
        return self.hierarchy.renew(self.drives, self.edges)


def each(items: Sequence[object], action: Callable[..., object]) -> Calls:
    def calls(dispatcher: karri.Dispatcher) -> int:
        for item in items:
            action(dispatcher, item)
        return len(items)
    return calls


def once(action: Callable[[karri.Dispatcher], object]) -> Calls:
    return each([None], lambda dispatcher, _: action(dispatcher))


def insert_and_cancel(dispatcher: karri.Dispatcher, request: karri.Request) -> None:
    if dispatcher.insert_request(request).outcome == karri.OUTCOME_RIDE:
        dispatcher.cancel_request(request.id)


def make_room(dispatcher: karri.Dispatcher, request: karri.Request) -> None:
    flags = request.flags | karri.REQUEST_HARD_WAIT | karri.REQUEST_NO_WALK
    dispatcher.make_room(replace(request, flags=flags, max_wait=120 * karri.SECOND),
                         karri.RoomOptions(trials=TRIALS))


def report_position(dispatcher: karri.Dispatcher, vehicle: int) -> None:
    state = dispatcher.get_vehicle(vehicle)
    dispatcher.report_position(vehicle, state.node, state.time + karri.SECOND)


def add_break(dispatcher: karri.Dispatcher, vehicle: int) -> None:
    state = dispatcher.get_vehicle(vehicle)
    dispatcher.set_shift_end(vehicle, karri.NEVER)
    dispatcher.add_break(karri.Break(id=0, vehicle=vehicle, node=state.node, earliest=state.time,
                                     latest=state.time + karri.DAY, duration=0))


def cases(host: Host) -> dict[str, tuple[Calls, Optional[Calls]]]:
    """What is timed, and what comes before that."""
    probes, vehicles, query, renewed = host.probes, host.vehicles, host.query, host.renew()
    table = karri.Table(karri.Request, **{
        name: [getattr(probe, name) for probe in probes]
        for name in ("id", "time", "origin", "destination", "riders", "earliest", "arrive_by",
                     "radius", "stop_time", "loads")})
    origins, destinations = table.origin, table.destination
    quote = each(probes, karri.Dispatcher.quote_request)
    set_traffic = once(lambda it: it.set_traffic(RUSH_HOURS))
    set_timetable = once(lambda it: it.set_timetable(host.timetable))
    rebalance = once(lambda it: it.rebalance(karri.RebalanceOptions(flags=karri.REBALANCE_ADVISE)))
    alone: dict[str, Calls] = {
        "insert_request": each(probes, karri.Dispatcher.insert_request),
        "insert_requests": lambda it: len(it.insert_requests(table)),
        "quote_request": quote,
        "quote_options": each(probes, lambda it, probe: it.quote_options(probe, OPTIONS)),
        "insert_and_cancel": each(probes, insert_and_cancel),
        "make_room": each(probes[:SLOW_PROBES], make_room),
        "get_vehicle": each(vehicles, karri.Dispatcher.get_vehicle),
        "get_stops": each(vehicles, karri.Dispatcher.get_stops),
        "report_position": each(vehicles, report_position),
        "add_break": each(vehicles, add_break),
        "remove_vehicle": each(vehicles[:SLOW_PROBES], karri.Dispatcher.remove_vehicle),
        "improve": once(lambda it: it.improve(karri.ImproveOptions(trials=TRIALS))),
        "snapshot": once(karri.Dispatcher.snapshot),
        "restore": once(lambda it: it.restore(host.snapshot)),
        "set_traffic": set_traffic,
        "set_timetable": set_timetable,
        "renew": once(lambda _: host.renew()),
        "switch_ch": once(lambda it: it.switch_ch(renewed)),
        "query_time": each(probes, lambda _, r: query.time(karri.DRIVE, r.origin, r.destination)),
        "query_path": each(probes, lambda _, r: query.path(karri.DRIVE, r.origin, r.destination)),
        "query_matrix": once(lambda _: query.matrix(karri.DRIVE, origins, destinations))}
    return {**{name: (calls, None) for name, calls in alone.items()},
            "quote_in_traffic": (quote, set_traffic),
            "quote_journey": (quote, set_timetable),
            "rebalance": (rebalance, rebalance)}


def one_turn(host: Host, timed: Calls, before: Optional[Calls]) -> float:
    dispatcher = host.resume()
    if before:
        before(dispatcher)
    start = time.perf_counter()
    count = timed(dispatcher)
    return (time.perf_counter() - start) * 1e6 / max(count, 1)


def main() -> None:
    if len(sys.argv) != 7:
        sys.exit(__doc__)
    network, vehicles, requests, timetable, first, milliseconds = sys.argv[1:]
    host = Host(network, vehicles, requests, timetable, int(first))
    for name, (timed, before) in cases(host).items():
        end = time.perf_counter() + int(milliseconds) / 1000
        best = one_turn(host, timed, before)
        while time.perf_counter() < end:
            best = min(best, one_turn(host, timed, before))
        print(name, f"{best:.3f}")


if __name__ == "__main__":
    main()
