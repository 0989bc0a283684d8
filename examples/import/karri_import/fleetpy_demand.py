"""Reads a FleetPy demand file, of riders or of parcels, with each request's own terms."""
from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

from . import graph, table, values
from .placing import Placer
from .scenario import Request, Scenario
from .values import LONGEST_DURATION, Refusal

UNUSED_COLUMNS = ("latest_decision_time", "max_fare", "parcel_earliest_dropoff_time")


def read(path: Path, placer: Placer, scenario: Scenario) -> list[Request]:
    requests: dict[str, Request] = {}
    detours: dict[str, float] = {}
    for number, row in enumerate(table.rows(path, "rq_time", "start", "end")):
        # FleetPy falls back on the row's number.
        name, where = row.index("request_id") if row.has("request_id") else (str(number), "")
        requests[name] = _request(values.new_id(name, requests, where), row, placer, scenario)
        if _is_set(row, "max_rel_detour"):
            detours[name] = values.amount_or_infinity(*row.figure("max_rel_detour"))
        scenario.dropped.update(f"values of {column}" for column in UNUSED_COLUMNS
                                if _is_set(row, column))
    if not requests:
        raise Refusal(f"{path}: has no requests")
    _limit_rides(requests, detours, scenario)
    return list(requests.values())


def _is_set(row: table.Row, column: str) -> bool:
    """FleetPy takes 0 for no value, and pandas may write that as nan."""
    return not re.fullmatch(r"|nan|0+([.,]0*)?", row.get(column).lower())


def _time(row: table.Row, *columns: str) -> float | None:
    return next((values.deadline(*row.figure(column))
                 for column in columns if _is_set(row, column)), None)


def _request(name: str, row: table.Row, placer: Placer, scenario: Scenario) -> Request:
    time = values.seconds(*row.figure("rq_time"))
    origin, destination = (placer.trip_end(values.known_id(node, scenario.places, where))
                           for node, where in (row.index("start"), row.index("end")))
    riders = values.count(*row.figure("number_passenger", "1"))
    request = Request(name, time, origin, destination, riders,
                      arrive_by=_time(row, "parcel_latest_dropoff_time"))
    sets_out = max(time, _time(row, "earliest_pickup_time", "parcel_earliest_pickup_time") or 0)
    if sets_out > time:
        request = request._replace(earliest=sets_out)
    latest = _time(row, "latest_pickup_time", "parcel_latest_pickup_time")
    if latest is not None:
        if latest < sets_out:
            scenario.changed["latest pickup times before the earliest, moved to it"] += 1
        request = request._replace(max_wait=min(max(latest - sets_out, 0.0), LONGEST_DURATION))
    if _is_set(row, "parcel_size"):
        request = request._replace(load={"parcel": values.count(*row.figure("parcel_size"))})
        scenario.changed["parcels, which also take a seat"] += 1
    return request


def _limit_rides(requests: dict[str, Request], detours: dict[str, float],
                 scenario: Scenario) -> None:
    """Sets max_ride for the requests that allow a detour, in per cent of the direct drive."""
    by_origin: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    for name in detours:
        origin, destination = requests[name].origin, requests[name].destination
        if isinstance(origin, str) and isinstance(destination, str) and origin != destination:
            by_origin[origin].append((name, destination))
    if not by_origin:
        return
    # With the times as they are written, so that the direct ride is always within the limit.
    edges = [edge._replace(drive=round(edge.drive, 1))
             for edge in scenario.edges if edge.drive is not None]
    leaving = graph.by_tail(edges, range(len(edges)))
    for origin, trips in by_origin.items():
        drives = graph.fastest_drives(edges, leaving, origin, [end for _, end in trips])
        for name, destination in trips:
            limit = min(LONGEST_DURATION, drives[destination].time * (1 + detours[name] / 100))
            requests[name] = requests[name]._replace(max_ride=limit)
