"""Closes a way at a barrier's node, and leaves the street on each side of it open.

Each side gets a node of its own, in the barrier's place. Only the stretches of no length between
those and the barrier are closed.
"""
from __future__ import annotations

from collections import defaultdict
from typing import Iterator

from .osm_tags import FREE_PASSAGE, Access, Passage, Use
from .osm_ways import Stretch, Way
from .scenario import Edge, Scenario


class Barriers:
    def __init__(self, passages: dict[str, Passage], ways: list[Way], scenario: Scenario) -> None:
        """Adds the sides' nodes to `ways`."""
        self._scenario = scenario
        self._all = set(passages)
        self._passages = dict(_in_effect(passages, ways))
        self._sides: dict[tuple[str, str], str] = {}  # by the barrier and its neighbour
        for way in ways:
            if not self._passages.keys().isdisjoint(way.nodes):
                way.nodes[:] = list(self._with_sides(way))
        scenario.changed["barriers that close their way to cars or walkers"] = len(self._passages)

    def nodes(self) -> set[str]:
        return {*self._all, *self._sides.values()}

    def use(self, stretch: Stretch) -> Use:
        """What is left of a stretch's use by the barriers at its ends."""
        use = stretch.use
        for end in stretch.nodes[0], stretch.nodes[-1]:
            if end in self._passages:
                use = _past(self._passages[end], use)
        return use

    def join_to_one_side(self) -> None:
        """Lets vehicles reach each barrier's own node from one side, so that it can be a depot."""
        on_road = set(self._scenario.road_nodes())
        for (barrier, _), side in self._sides.items():
            if side in on_road and barrier not in on_road:
                on_road.add(barrier)
                self._scenario.edges += [Edge(side, barrier, 0.0, None, 0.0),
                                         Edge(barrier, side, 0.0, None, 0.0)]

    def _with_sides(self, way: Way) -> Iterator[str]:
        yield way.nodes[0]
        for tail, head in zip(way.nodes, way.nodes[1:]):
            for node, neighbour in (tail, head), (head, tail):
                if node in self._passages and _past(self._passages[node], way.use) != way.use:
                    if (node, neighbour) not in self._sides:
                        self._sides[node, neighbour] = self._scenario.add_node(node)
                    yield self._sides[node, neighbour]
            yield head


def _in_effect(passages: dict[str, Passage], ways: list[Way]) -> Iterator[tuple[str, Passage]]:
    """A barrier stops no one who has only one side of it to be on, as at the end of a street."""
    driven: defaultdict[str, set[str]] = defaultdict(set)
    walked: defaultdict[str, set[str]] = defaultdict(set)
    for way in ways:
        for position, node in enumerate(way.nodes):
            if node in passages:
                around = set(way.nodes[max(position - 1, 0):position + 2]) - {node}
                driven[node].update(around if way.use.drivable else ())
                walked[node].update(around if way.use.walkable else ())
    for node in driven:
        passage = Passage(passages[node].cars if len(driven[node]) > 1 else Access.OPEN,
                          passages[node].walkers or len(walked[node]) < 2)
        if passage != FREE_PASSAGE:
            yield node, passage


def _past(passage: Passage, use: Use) -> Use:
    if passage.cars is Access.CLOSED:
        use = use._replace(forward=None, backward=None)
    elif passage.cars is Access.DESTINATION:
        forward, backward = (drive._replace(destination_only=True) if drive else None
                             for drive in (use.forward, use.backward))
        use = use._replace(forward=forward, backward=backward)
    return use._replace(walkable=use.walkable and passage.walkers)
