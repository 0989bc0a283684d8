"""Finds the trips by one mode in a MATSim population, with their bookings, loads and groups."""
from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Hashable

import numpy as np
import pandas as pd

from . import values
from .arrays import Array
from .matsim_legs import Legs
from .matsim_loads import Loads
from .matsim_network import Links
from .matsim_xml import Document, Record
from .values import Refusal

LOAD, GROUP, BOOKING = "dvrp:load", "groupIdentifier", "prebooking:"


def read(path: Path, mode: str, links: Links,
         loads: Loads) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The trips, their origins and their destinations, for Placer.requests()."""
    document = Document(path, "a MATSim population", "population", "plans")
    reader = _TripReader(document, mode, links, loads)
    blocks = [reader.read(legs) for persons in document.blocks("person")
              if (legs := Legs(persons, mode, path, links.account)).persons]
    if not any(len(trips) for trips, _, _ in blocks):
        raise Refusal(f"{path}: has no legs by {mode!r} that ever start; name the mode to serve "
                      "with --mode")
    trips, origins, destinations = (pd.concat(parts, ignore_index=True) for parts in zip(*blocks))
    for name in trips.id[trips.id.duplicated()][:1]:
        raise Refusal(f"{path}: person {name.rpartition('_')[0]!r} is used twice")
    split = {name: loads.split(amounts, f"{path}: the trip {name!r}", "requests")
             for name, amounts in reader.amounts.items()}
    counts = pd.DataFrame({"riders": [seats for seats, _ in split.values()],
                           **loads.columns("load", [others for _, others in split.values()])},
                          pd.Index(list(split), dtype=object), dtype=int)
    counts = counts.reindex(trips.id, fill_value=0).reset_index(drop=True)
    trips.insert(2, "riders", counts.pop("riders").clip(lower=1))
    return trips.assign(**counts), origins, destinations


class _TripReader:
    def __init__(self, document: Document, mode: str, links: Links, loads: Loads) -> None:
        self._document, self._mode, self._links, self._loads = document, mode, links, loads
        self._account = links.account
        self._leaders: dict[Hashable, str] = {}  # the first trip of each party
        self.amounts: dict[str, Counter[str]] = {}  # of load, by trip, where it may not be one seat

    def read(self, legs: Legs) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        served, first, last = self._served(legs)
        persons = [legs.persons[plan] for plan in legs.plan[served].tolist()]
        names = [person.get("id", "").strip() for person in persons]
        for leg, name in zip(served.tolist(), names):
            if not (name and values.is_id(name)):
                values.new_id(legs.person(leg).field("id")[0], (), f"{self._document.path}: person")
        names = [f"{name}_{rank + 1}" for name, rank in zip(names, legs.rank[served].tolist())]
        time, earliest = legs.departure[first], np.full(len(served), np.nan)
        leads = np.ones(len(served), bool)
        for row, person in enumerate(persons):
            # Most persons have none of these, and their trips need no closer look.
            for item in person.iter("attribute"):
                if item.get("name", "").startswith((LOAD, GROUP, BOOKING)):
                    terms = legs.trip_start(served[row]).properties()
                    time[row], earliest[row] = _booking(terms, self._mode, time[row],
                                                        legs.departure[served[row]])
                    leads[row] = self._add_load(legs, served[row], names[row], terms)
                    break
        trips = pd.DataFrame({"id": pd.Series(names, dtype=object), "time": time,
                              "earliest": earliest})
        origins, destinations = (
            self._links.locate(self._links.places(legs.activities, rows[leads]), self._document)
            for rows in (legs.before[first], legs.before[last] + 1))
        return trips[leads], origins, destinations

    def _served(self, legs: Legs) -> tuple[Array, Array, Array]:
        """The legs by the mode that start, and the first and last leg of each one's trip. A routed
        plan walks to and from the stops that MATSim chose, where here the dispatcher chooses."""
        ours, starts = legs.modes == self._mode, ~np.isnan(legs.departure)
        is_walk = np.array([mode.endswith("walk") for mode in legs.modes], bool)
        at_stop = legs.types == f"{self._mode} interaction"
        to_stop, from_stop = is_walk & at_stop[legs.before + 1], is_walk & at_stop[legs.before]
        self._account.dropped.update(f"legs by {mode!r}"
                                     for mode in legs.modes[~(ours | to_stop | from_stop)])
        self._account.dropped[f"legs by {self._mode!r} after an activity that never ends"] += (
            ours & ~starts).sum()
        served, follows = np.flatnonzero(ours & starts), legs.rank > 0
        return (served, served - (follows & np.roll(to_stop, 1))[served],
                served + np.roll(follows & from_stop, -1)[served])

    def _add_load(self, legs: Legs, leg: int, name: str, terms: Record) -> bool:
        """MATSim makes one request of the members of a group who set out together. Returns whether
        this trip is that request, or in no group."""
        own, loads, leader = legs.person(leg).properties(), self._loads, name
        if group := legs.rows.record(leg).properties().get(GROUP) or own.get(GROUP):
            places = self._links.places(legs.activities, legs.before[leg] + np.arange(2))
            leader = self._leaders.setdefault((group, legs.departure[leg], *places), name)
        self.amounts.setdefault(leader, Counter()).update(
            loads.read(terms, LOAD) or loads.read(own, LOAD) or {loads.seats: 1})
        self._account.changed["legs joined to the request of their group"] += leader is not name
        return leader is name


def _booking(properties: Record, mode: str, from_door: float,
             from_stop: float) -> tuple[float, float]:
    """When a trip is asked for, and when it starts if it is booked ahead, or else NaN."""
    submission, planned = (f"{BOOKING}{name}:{mode}"
                           for name in ("submissionTime", "plannedDepartureTime"))
    if not properties.get(submission):
        return from_door, np.nan
    before_the_day = values.number(*properties.field(submission)) < 0
    time = 0.0 if before_the_day else values.seconds(*properties.field(submission))
    departure = properties.time(planned)  # from MATSim's stop, where ours is from the door
    earliest = from_door if departure is None else departure - (from_stop - from_door)
    return time, earliest if earliest > time else np.nan
