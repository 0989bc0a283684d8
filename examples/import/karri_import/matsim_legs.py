"""The legs of MATSim persons' selected plans as arrays, with the time at which each starts."""
from __future__ import annotations

import math
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Iterator
from xml.etree.ElementTree import Element

import numpy as np

from .account import Account
from .arrays import Array, ranks
from .matsim_xml import Record, Rows
from .values import Refusal

STEP_TAGS = "leg", "activity", "act"  # the last up to version 5 of the format


class Legs:
    """Of the plans that have a leg by `mode`; the others' legs are only counted as dropped.

    A plan has one activity more than it has legs. So leg k, of plan p, runs from activity k + p,
    which is `before[k]`, to the next one.
    """

    def __init__(self, persons: list[Element], mode: str, path: Path, account: Account) -> None:
        self._path = path
        self.persons: list[Element] = []
        legs: list[Element] = []
        activities: list[Element] = []
        sizes = []
        for person, steps in _selected_plans(persons, mode, path, account):
            self.persons.append(person)
            legs += steps[1::2]
            activities += steps[0::2]
            sizes.append(len(steps) // 2)
        counts = np.array(sizes, int)
        self.plan, self.rank = np.repeat(np.arange(len(counts)), counts), ranks(counts)
        self.before = np.arange(len(legs)) + self.plan
        owner = np.repeat(np.arange(len(counts)), counts + 1)
        self.rows = Rows(legs, partial(_plan_record, self.persons, self.plan, path))
        self.activities = Rows(activities, partial(_plan_record, self.persons, owner, path))
        self.modes, self.types = self.rows.text("mode"), self.activities.text("type", "")
        # A stage is a change of mode within a trip.
        self._is_stage = np.array([kind.endswith(" interaction") for kind in self.types], bool)
        self.departure = np.array(list(self._departures(legs, account)), float)

    def person(self, leg: int) -> Record:
        return Record(self.persons[self.plan[leg]], self._path)

    def trip_start(self, leg: int) -> Record:
        """The last activity before the leg that is no stage, which has the trip's attributes."""
        activity = self.before[leg]
        while self._is_stage[activity] and activity > self.before[leg] - self.rank[leg]:
            activity -= 1
        return self.activities.record(activity)

    def _departures(self, legs: list[Element], account: Account) -> Iterator[float]:
        """NaN from the first activity that has no end: the person stays there.

        This is MATSim's default, tryEndTimeThenDuration. It never reads a leg's dep_time, which
        goes stale when times are mutated. Someone who arrives after an activity's end leaves at
        once.
        """
        times, no_route = self.activities.times, Element("route")
        stays = _first(times("max_dur"), times("dur"), np.where(self._is_stage, 0, np.nan))
        routes = Rows([no_route if (route := leg.find("route")) is None else route for leg in legs],
                      self.rows.record)
        columns = (self.rank, times("end_time")[self.before], stays[self.before],
                   _first(routes.times("trav_time"), self.rows.times("trav_time")),
                   np.nan_to_num(times("start_time"))[self.before + 1])
        arrival = 0.0
        for rank, end, stay, travel, next_start in zip(*(each.tolist() for each in columns)):
            arrival = arrival if rank else 0.0
            if end < arrival:
                account.changed["activities that end before the arrival, and are left at once"] += 1
            departure = arrival + stay if math.isnan(end) else max(arrival, end)
            # MATSim would route a leg that has no time. A start_time is the best guess at that.
            arrival = max(departure, next_start) if math.isnan(travel) else departure + travel
            yield departure


def _plan_record(persons: list[Element], owner: Array, path: Path, row: int) -> Record:
    return Record(Element("plan"), Record(persons[owner[row]], path))


def _first(*choices: Array) -> Array:
    """In each row, the first value that is not NaN."""
    return np.select([~np.isnan(each) for each in choices], choices, np.nan)


def _selected_plans(persons: list[Element], mode: str, path: Path,
                    account: Account) -> Iterator[tuple[Element, list[Element]]]:
    """Each person with the plan's activities and legs in turn."""
    others: Counter[str] = Counter()
    for person in persons:
        plans = person.findall("plan")
        if not plans:
            continue
        plan = plans[0]
        for other in plans[1:]:
            plan = other if other.get("selected") == "yes" else plan
        legs = plan.findall("leg")
        modes = [leg.get("mode", "").strip() for leg in legs]
        if mode not in modes and all(modes):
            others.update(modes)
            continue
        steps = [step for step in plan if step.tag in STEP_TAGS]
        if steps[1::2] != legs or len(steps) % 2 == 0:
            raise Refusal(f"{Record(plan, Record(person, path)).where} does not have an activity "
                          "before and after each leg")
        yield person, steps
    account.dropped.update({f"legs by {name!r}": count for name, count in others.items()})
