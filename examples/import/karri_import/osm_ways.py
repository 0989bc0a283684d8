"""Shapes OpenStreetMap's ways into the stretches of street between the nodes that are kept."""
from __future__ import annotations

import math
from collections import Counter
from itertools import groupby
from typing import Iterable, Iterator, NamedTuple

from .geometry import distances_along, points_between, thin
from .osm_tags import Use
from .scenario import Scenario

# In metres: how far an edge may stray from its way on a map, and the most between two nodes. On a
# street the nodes are where riders meet vehicles. On a motorway they serve only the map.
STREET_DETAIL = 10, 200
MOTORWAY_DETAIL = 40, math.inf


class Way(NamedTuple):
    nodes: list[str]
    use: Use

    def detail(self) -> tuple[float, float]:
        return MOTORWAY_DETAIL if self.use.no_stopping and not self.use.walkable else STREET_DETAIL


class Stretch(NamedTuple):
    nodes: list[str]  # the two that are kept, and the shape points between them
    length: float
    use: Use


def parts_inside(way: Way, scenario: Scenario) -> list[Way]:
    """Splits a way where it leaves the extract. No edge may bridge the gap."""
    nodes = (node for node, _ in groupby(way.nodes))  # some ways name a node twice in a row
    runs = [(inside, list(run)) for inside, run in groupby(nodes, scenario.places.__contains__)]
    parts = [Way(run, way.use) for inside, run in runs if inside and len(run) > 1]
    if not parts:
        scenario.dropped["ways with no two nodes in a row inside the extract"] += 1
    elif len(runs) > 1:
        scenario.changed["ways cut at the extract's edge"] += 1
    return parts


def fill_gaps(ways: Iterable[Way], scenario: Scenario) -> set[str]:
    """Adds nodes to meet at where a straight street has no point for a long way. Returns them."""
    added: dict[tuple[str, str], list[str]] = {}  # shared by ways that run along each other
    for way in ways:
        nodes, spacing = way.nodes[:1], way.detail()[1]
        for tail, head in zip(way.nodes, way.nodes[1:]):
            low, high = sorted((tail, head))
            points = points_between(scenario.places[low], scenario.places[high], spacing)
            if points:
                if (low, high) not in added:
                    added[low, high] = [scenario.add_node(low, point) for point in points]
                nodes += added[low, high] if tail == low else reversed(added[low, high])
            nodes.append(head)
        way.nodes[:] = nodes
    fillers = {node for nodes in added.values() for node in nodes}
    scenario.changed["nodes added along straight streets"] = len(fillers)
    return fillers


def stretches(ways: list[Way], fixed: set[str], fillers: set[str],
              scenario: Scenario) -> Iterator[Stretch]:
    """Keeps the junctions, the `fixed` nodes, the `fillers` of gaps, and enough of the others to
    trace each street."""
    ways = _join(ways)
    junctions = fixed.union(node for node, visits in _visits(ways).items() if visits > 1)
    for way in ways:
        last = len(way.nodes) - 1
        cuts = [0, *(k for k in range(1, last) if way.nodes[k] in junctions), last]
        for start, end in zip(cuts, cuts[1:]):
            part = Way(way.nodes[start:end + 1], way.use)
            yield from _merge_shape_points(part, fillers, scenario)


def _visits(ways: list[Way]) -> Counter[str]:
    return Counter(node for way in ways for node in way.nodes)


def _join(ways: list[Way]) -> list[Way]:
    """Joins each way to one that merely continues it. Mappers split them at every bridge."""
    visits = _visits(ways)
    ends = {(way.nodes[-1], way.use) for way in ways}
    sequels = {way.nodes[0]: way for way in ways
               if visits[way.nodes[0]] == 2 and (way.nodes[0], way.use) in ends}
    openers = [way for way in ways if way.nodes[0] not in sequels]
    joined = []
    while openers or sequels:
        first = openers.pop() if openers else sequels.popitem()[1]  # only rings are left by then
        nodes = list(first.nodes)
        while nodes[-1] in sequels:
            nodes += sequels.pop(nodes[-1]).nodes[1:]
        joined.append(Way(nodes, first.use))
    return joined


def _merge_shape_points(way: Way, fillers: set[str], scenario: Scenario) -> Iterator[Stretch]:
    """For a way that has no junction between its ends."""
    line = [scenario.places[node] for node in way.nodes]
    along = distances_along(line)
    # Fillers must not displace the map's own points, whose ids users know.
    own = [k for k, node in enumerate(way.nodes) if node not in fillers or k in (0, len(line) - 1)]
    merged = set(own) - {own[k] for k in thin([line[k] for k in own], *way.detail())}
    kept = [k for k in range(len(line)) if k not in merged]
    scenario.changed["shape points merged into edges"] += len(merged)
    for tail, head in zip(kept, kept[1:]):
        if way.nodes[tail] != way.nodes[head]:
            yield Stretch(way.nodes[tail:head + 1], along[head] - along[tail], way.use)
