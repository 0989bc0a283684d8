"""Keeps vehicles from using streets that are for destination traffic only as a short cut.

Such streets, and whatever lies behind them, form zones. A zone meets the public roads at its gates.
A graph cannot tell a vehicle that stops in a zone from one that passes, so wherever a path from
gate to gate beats the public roads, it is cut halfway. Vehicles then still reach every node, and
leave by the way that they came. A path that cannot be cut, such as a one-way street, is instead
slowed at its end until the public roads are faster.
"""
from __future__ import annotations

from collections import ChainMap
from typing import Iterator

from . import graph
from .scenario import Scenario

MARGIN = 1.0  # seconds by which the public roads must win, so that rounding cannot undo it
OUTSIDE = ""  # stands for all the public roads, and is no node's id


def keep_out(scenario: Scenario) -> None:
    edges = scenario.edges
    driven = graph.drivable(edges)
    unrestricted = [index for index in driven if not edges[index].destination_only]
    if len(unrestricted) == len(driven):
        return
    public = graph.largest_strong_component([edges[index][:2] for index in unrestricted])
    outside = {index for index in unrestricted if public.issuperset(edges[index][:2])}
    public_roads = graph.by_tail(edges, outside)
    for members in _zones(scenario, [index for index in driven if index not in outside], public):
        zone = Zone(scenario, members, public)
        for gate in zone.entrances:
            way_round = graph.fastest_drives(edges, public_roads, gate, zone.exits)
            for exit_gate in zone.exits:
                if _junction(scenario, exit_gate) != _junction(scenario, gate):
                    zone.lengthen(gate, exit_gate, way_round[exit_gate].time + MARGIN)


def _junction(scenario: Scenario, node: str) -> str:
    """To turn round in a zone is not to pass through it, even where that avoids a banned turn."""
    return scenario.junction_of.get(node, node)


def _zones(scenario: Scenario, indices: list[int], public: set[str]) -> Iterator[list[int]]:
    """Groups the edges that meet off the public roads."""
    meeting: dict[str, int] = {}
    pairs = [(index, meeting.setdefault(node, index))
             for index in indices for node in scenario.edges[index][:2] if node not in public]
    joined = graph.neighbours(pairs + [(other, one) for one, other in pairs])
    assigned: set[int] = set()
    for index in indices:
        if index not in assigned:
            zone = graph.flood(joined, [index])
            assigned |= zone
            yield sorted(zone)


class Zone:
    def __init__(self, scenario: Scenario, members: list[int], public: set[str]) -> None:
        self._scenario = scenario
        self._edges = scenario.edges
        self._members = members
        self._public = public
        self._leaving = graph.by_tail(self._edges, members)
        self._inside = {node: out for node, out in self._leaving.items() if node not in public}
        self.entrances = sorted(public.intersection(self._leaving))
        self.exits = sorted(public.intersection(self._edges[index].head for index in members))

    def lengthen(self, start: str, end: str, at_least: float) -> None:
        """Sees to it that no path through the zone between two gates takes less than that."""
        while True:
            path, time = self._fastest_path(start, end)
            restricted = [index for index in path if self._edges[index].destination_only]
            if not restricted or time >= at_least:
                return
            if not self._cut(restricted):
                last = self._edges[restricted[-1]]
                delay = at_least - time + MARGIN
                self._edges[restricted[-1]] = last._replace(drive=(last.drive or 0) + delay)
                self._scenario.changed["destination-only edges slowed against through traffic"] += 1

    def _fastest_path(self, start: str, end: str) -> tuple[list[int], float]:
        """The edges, which are none if there is no path, and their time."""
        leaving = ChainMap({start: self._leaving[start]}, self._inside)
        reached = graph.fastest_drives(self._edges, leaving, start, [end])
        if end not in reached:
            return [], 0.0
        path = [reached[end].by]
        while self._edges[path[-1]].tail != start:
            path.append(reached[self._edges[path[-1]].tail].by)
        return path[::-1], reached[end].time

    def _cut(self, path: list[int]) -> bool:
        """Closes the edge nearest to the middle that strands no vehicle, if there is one."""
        for step in sorted(range(len(path)), key=lambda step: abs(step - len(path) // 2)):
            if self._can_spare(path[step]):
                self._edges[path[step]] = self._edges[path[step]]._replace(drive=None)
                self._scenario.changed["destination-only edges closed against through traffic"] += 1
                return True
        return False

    def _can_spare(self, spared: int) -> bool:
        def ends(index: int) -> tuple[str, str]:
            tail, head = (OUTSIDE if node in self._public else node
                          for node in self._edges[index][:2])
            return tail, head

        others = graph.neighbours(ends(index) for index in self._members
                                  if index != spared and self._edges[index].drive is not None)
        tail, head = ends(spared)
        return head in graph.flood(others, [tail])
