"""Finds the trips by one mode in a MATSim person's plan, and when each starts and is booked."""
from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Hashable, Iterator, NamedTuple

import pandas as pd

from . import values
from .account import Account
from .matsim_loads import Loads
from .matsim_network import Links, Place
from .matsim_xml import Document, Record
from .values import Refusal

ACTIVITY_TAGS = ("activity", "act")  # the second up to version 5 of the format
LOAD = "dvrp:load"
GROUP = "groupIdentifier"


class Trip(NamedTuple):
    id: str
    time: float  # when it is asked for
    earliest: float | None  # when it starts, if that is later
    origin: Place
    destination: Place
    amounts: Counter[str]  # by dimension of load


def read(path: Path, mode: str, links: Links,
         loads: Loads) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The trips, their origins and their destinations, for Placer.requests()."""
    document = Document(path, "a MATSim population", "population", "plans")
    parties: dict[Hashable, Trip] = {}
    for person in document.records("person"):
        for party, trip in _trips(person, mode, links, loads):
            if parties.setdefault(party, trip) is not trip:
                parties[party].amounts.update(trip.amounts)
                links.account.changed["legs joined to the request of their group"] += 1
    if not parties:
        raise Refusal(f"{path}: has no legs by {mode!r} that ever start; name the mode to serve "
                      "with --mode")
    ids, times, earliest, origins, destinations, amounts = zip(*parties.values())
    riders, others = zip(*(loads.split(load, f"{path}: the trip {name!r}", "requests")
                           for name, load in zip(ids, amounts)))
    trips = pd.DataFrame({"id": ids, "time": times, "riders": riders,
                          "earliest": pd.Series(earliest, dtype=float),
                          **loads.columns("load", others)})
    return trips, links.locate(origins, document), links.locate(destinations, document)


def _trips(person: Record, mode: str, links: Links,
           loads: Loads) -> Iterator[tuple[Hashable, Trip]]:
    """Each with what all trips of its party have in common."""
    account = links.account
    activities, legs = _selected_plan(person, mode, account)
    departures = _departures(activities, legs, account)

    def is_access_walk(leg: int, activity: int) -> bool:
        return (0 <= leg < len(legs) and legs[leg].get("mode").endswith("walk")
                and activities[activity].get("type") == f"{mode} interaction")

    for k, leg in enumerate(legs):
        if leg.get("mode") != mode:
            if not (is_access_walk(k, k) or is_access_walk(k, k + 1)):
                account.dropped[f"legs by {leg.field('mode')[0]!r}"] += 1
            continue
        if k >= len(departures):
            account.dropped[f"legs by {mode!r} after an activity that never ends"] += 1
            continue
        # A routed plan walks to and from the stops that MATSim chose. Here the dispatcher chooses.
        first = k - 1 if is_access_walk(k - 1, k) else k
        last = k + 1 if is_access_walk(k + 1, k + 1) else k
        properties = _trip_properties(activities[:k + 1])
        time, earliest = _booking(properties, mode, departures[first], departures[k])
        own = person.properties()
        amounts = loads.read(properties, LOAD) or loads.read(own, LOAD) or {loads.seats: 1}
        origin, board, alight, destination = (links.place(activities[step], "link")
                                              for step in (first, k, k + 1, last + 1))
        name = f"{person.get('id')}_{k + 1}"
        # MATSim makes one request of the members of a group who set out together.
        group = leg.properties().get(GROUP) or own.get(GROUP)
        yield ((group, departures[k], board, alight) if group else name,
               Trip(name, time, earliest, origin, destination, Counter(amounts)))


def _selected_plan(person: Record, mode: str,
                   account: Account) -> tuple[list[Record], list[Record]]:
    """The activities, and the legs between them. A plan with no leg by `mode` is only counted."""
    plans = person.children("plan")
    if not plans:
        return [], []
    plan = next((plan for plan in reversed(plans) if plan.get("selected") == "yes"), plans[0])
    modes = [leg.get("mode", "").strip() for leg in plan.element.findall("leg")]
    if all(modes) and mode not in modes:
        for other in modes:
            account.dropped[f"legs by {other!r}"] += 1
        return [], []
    steps = plan.children("leg", *ACTIVITY_TAGS)
    is_leg = [step.tag == "leg" for step in steps]
    if steps and is_leg != [False, True] * (len(steps) // 2) + [False]:
        raise Refusal(f"{plan.where} does not have an activity before and after each leg")
    return steps[0::2], steps[1::2]


def _is_stage(activity: Record) -> bool:
    """A change of mode within a trip."""
    return activity.get("type").endswith(" interaction")


def _departures(activities: list[Record], legs: list[Record], account: Account) -> list[float]:
    """When each leg starts, up to the first activity that has no end: the person stays there.

    This is MATSim's default, tryEndTimeThenDuration. It never reads a leg's dep_time, which goes
    stale when times are mutated. Someone who arrives after an activity's end leaves at once.
    """
    departures: list[float] = []
    arrival = 0.0
    for activity, leg, following in zip(activities, legs, activities[1:]):
        departure = activity.time("end_time")
        if departure is None:
            duration = _first_time((activity, "max_dur"), (activity, "dur"))
            if duration is None and not _is_stage(activity):
                break
            departure = arrival + (duration or 0)
        elif departure < arrival:
            departure = arrival
            account.changed["activities that end before the arrival, and are left at once"] += 1
        departures.append(departure)
        routes = [(route, "trav_time") for route in leg.children("route")]
        travel = _first_time(*routes, (leg, "trav_time"))
        # MATSim would route a leg that has no time. A start_time is the best guess at the result.
        arrival = (max(departure, following.time("start_time") or 0) if travel is None
                   else departure + travel)
    return departures


def _first_time(*sources: tuple[Record, str]) -> float | None:
    times = (record.time(attribute) for record, attribute in sources)
    return next((time for time in times if time is not None), None)


def _trip_properties(so_far: list[Record]) -> Record:
    """MATSim keeps a trip's attributes on the last real activity before it."""
    return next((each for each in reversed(so_far) if not _is_stage(each)), so_far[0]).properties()


def _booking(properties: Record, mode: str, from_door: float,
             from_stop: float) -> tuple[float, float | None]:
    """When a trip is asked for, and when it starts if it is booked ahead."""
    submission, planned = (f"prebooking:{name}:{mode}"
                           for name in ("submissionTime", "plannedDepartureTime"))
    if not properties.get(submission):
        return from_door, None
    before_the_day = values.number(*properties.field(submission)) < 0
    time = 0.0 if before_the_day else values.seconds(*properties.field(submission))
    departure = properties.time(planned)  # from MATSim's stop, where ours is from the door
    earliest = from_door if departure is None else departure - (from_stop - from_door)
    return time, earliest if earliest > time else None
