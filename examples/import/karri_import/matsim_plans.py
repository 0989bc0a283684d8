"""Finds the trips by one mode in a MATSim person's plan, and when each starts and is booked."""
from __future__ import annotations

from typing import Iterator, NamedTuple

from . import values
from .matsim_xml import Record
from .scenario import Scenario
from .values import Refusal

ACTIVITY_TAGS = ("activity", "act")  # the second up to version 5 of the format


class Trip(NamedTuple):
    id: str
    time: float  # when it is asked for
    earliest: float | None  # when it starts, if that is later
    origin: Record  # activities
    destination: Record
    properties: Record


def trips(person: Record, mode: str, scenario: Scenario) -> Iterator[Trip]:
    activities, legs = _selected_plan(person)
    departures = _departures(activities, legs)
    if departures != sorted(departures):
        scenario.changed["plans whose times are out of order, taken as written"] += 1

    def is_access_walk(leg: int, activity: int) -> bool:
        return (0 <= leg < len(legs) and legs[leg].get("mode").endswith("walk")
                and activities[activity].get("type") == f"{mode} interaction")

    for k, leg in enumerate(legs):
        if leg.get("mode") != mode:
            if not (is_access_walk(k, k) or is_access_walk(k, k + 1)):
                scenario.dropped[f"legs by {leg.field('mode')[0]!r}"] += 1
            continue
        if k >= len(departures):
            scenario.dropped[f"legs by {mode!r} after an activity that never ends"] += 1
            continue
        # A routed plan walks to and from the stops that MATSim chose. Here the dispatcher chooses.
        first = k - 1 if is_access_walk(k - 1, k) else k
        last = k + 1 if is_access_walk(k + 1, k + 1) else k
        properties = _trip_properties(activities[:k + 1])
        time, earliest = _booking(properties, mode, departures[first], departures[k])
        yield Trip(f"{person.get('id')}_{k + 1}", time, earliest,
                   activities[first], activities[last + 1], properties)


def _selected_plan(person: Record) -> tuple[list[Record], list[Record]]:
    """The activities, and the legs between them."""
    plans = person.children("plan")
    if not plans:
        return [], []
    plan = next((plan for plan in reversed(plans) if plan.get("selected") == "yes"), plans[0])
    steps = plan.children("leg", *ACTIVITY_TAGS)
    is_leg = [step.tag == "leg" for step in steps]
    if steps and is_leg != [False, True] * (len(steps) // 2) + [False]:
        raise Refusal(f"{plan.where} does not have an activity before and after each leg")
    return steps[0::2], steps[1::2]


def _is_stage(activity: Record) -> bool:
    """A change of mode within a trip."""
    return activity.get("type").endswith(" interaction")


def _departures(activities: list[Record], legs: list[Record]) -> list[float]:
    """When each leg starts, up to the first activity that has no end: the person stays there.

    This is MATSim's default, tryEndTimeThenDuration. It never reads a leg's dep_time, which goes
    stale when times are mutated.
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
