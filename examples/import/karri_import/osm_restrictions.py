"""Turns OpenStreetMap's restriction relations into banned sequences of edges.

A relation is first traced as paths of nodes: from the last one before its via, along the via, to
the first one after it. The edges do not exist by then, since they must end where a via does.
"""
from __future__ import annotations

from itertools import groupby
from typing import Hashable, Iterable, Iterator, Mapping, NamedTuple, Sequence

from . import graph
from .osm_tags import CAR_KEYS, Tags
from .osm_ways import Stretch, Way
from .scenario import Scenario
from .turns import Ban

Ways = Mapping[int, Sequence[Way]]  # the parts of each that lie inside the extract

HOUR_KEYS = ("hour_on", "day_on", "date_on", "time")  # from before conditional tags
LONGEST_VIA = 50  # ways

NOT_FOR_CARS = "turn restrictions that do not bind cars"
CONDITIONAL = "turn restrictions' conditional rules"
NOT_DRIVEN = "turn restrictions on ways that are missing or not driven"
BROKEN = "turn restrictions whose members make no clear turn"


class Member(NamedTuple):
    role: str
    type: str  # "n" for a node, "w" for a way
    id: int


class Relation(NamedTuple):
    tags: Tags
    members: list[Member]

    def ids(self, role: str, member_type: str) -> list[int]:
        return list(dict.fromkeys(member.id for member in self.members
                                  if (member.role, member.type) == (role, member_type)))


class Restriction(NamedTuple):
    """Binds a vehicle that comes from the node `before` to the first node of `via`."""
    only: bool  # it must go along `via` to one of `after`; otherwise it must not
    before: str
    via: list[str]
    after: list[str]


class NotApplicable(Exception):
    """With the kind under which the relation is counted."""


def trace(relations: Iterable[Relation], ways: Ways, scenario: Scenario) -> list[list[Restriction]]:
    """The restrictions of each relation that can be applied."""
    traced = []
    for relation in relations:
        try:
            only = _kind(relation.tags).startswith("only_")
            traced.append(list(_restrictions(relation, only, ways)))
        except NotApplicable as reason:
            scenario.dropped[str(reason)] += 1
            continue
        if _is_conditional(relation.tags) or any(key in relation.tags for key in HOUR_KEYS):
            scenario.dropped[CONDITIONAL] += 1
    return traced


def link(nodes: Sequence[str]) -> Hashable:
    """What bans call the edge along these nodes. No other edge starts with the same step."""
    return nodes[0], nodes[1]


def bans(restrictions: Sequence[Restriction], stretches: Iterable[Stretch],
         scenario: Scenario) -> Iterator[Ban]:
    """For a scenario that has the stretches' edges, also those off the main roads."""
    links = _links_of_steps(stretches, {node for rule in restrictions for node in rule.via})
    leaving = graph.by_tail(scenario.edges, graph.drivable(scenario.edges))
    heads = {edge.link: edge.head for edge in scenario.edges}
    for only, before, via, after in restrictions:
        steps = zip([before, *via], via)
        approach = tuple(name for name, _ in groupby(links.get(step) for step in steps))
        exits = [links.get((via[-1], node)) for node in after]
        if not only:
            yield from ((*approach, exit_link) for exit_link in exits)
            continue
        # Every other way on is banned, at each node along the via.
        for driven in range(1, len(approach) + 1):
            allowed = approach[driven:driven + 1] or exits
            others = (scenario.edges[index].link
                      for index in leaving.get(heads.get(approach[driven - 1], ""), []))
            yield from ((*approach[:driven], other) for other in others if other not in allowed)


def _links_of_steps(stretches: Iterable[Stretch],
                    wanted: set[str]) -> dict[tuple[str, str], Hashable]:
    return {step: link(nodes) for stretch in stretches if not wanted.isdisjoint(stretch.nodes)
            for nodes in (stretch.nodes, stretch.nodes[::-1]) for step in zip(nodes, nodes[1:])}


def _is_conditional(tags: Tags) -> bool:
    return any(f"restriction{mode}:conditional" in tags
               for mode in ("", *(f":{key}" for key in CAR_KEYS)))


def _kind(tags: Tags) -> str:
    """Such as no_left_turn. The most specific tag decides."""
    exempt = {mode.strip() for mode in tags.get("except", "").replace(",", ";").split(";")}
    keys = [f"restriction:{mode}" for mode in CAR_KEYS]
    if tags["type"] in ("restriction", *keys) and exempt.isdisjoint(CAR_KEYS):
        keys.append("restriction")
    kind = next((tags[key].strip().lower() for key in keys if key in tags), "")
    if kind.startswith(("no_", "only_")) and not kind.endswith("_on_red"):
        return kind
    raise NotApplicable(CONDITIONAL if _is_conditional(tags) else NOT_FOR_CARS)


def _restrictions(relation: Relation, only: bool, ways: Ways) -> Iterator[Restriction]:
    """One for each from-way. no_entry has several of those, and no_exit several to-ways."""
    sources, targets = relation.ids("from", "w"), relation.ids("to", "w")
    if not (sources and targets):
        raise NotApplicable(BROKEN)
    vias = _vias(relation, ways)
    found = False
    for source in sources:
        turns = []
        for via in vias:
            before = _next_nodes(ways.get(source, []), via[0], arriving=True)
            after = [_next_nodes(ways.get(target, []), via[-1], False) for target in targets]
            if before and any(after):
                # A two-way street that runs on past the via does not say which half is meant.
                if any(len(nodes) > 1 for nodes in (before, *after)):
                    raise NotApplicable(BROKEN)
                turns.append(Restriction(only, before[0], via, sum(after, [])))
        if len(turns) > 1:
            raise NotApplicable(BROKEN)
        found = found or bool(turns)
        yield from turns
    if not found:
        raise NotApplicable(BROKEN if _members_miss(sources + targets, vias, ways) else NOT_DRIVEN)


def _members_miss(members: list[int], vias: list[list[str]], ways: Ways) -> bool:
    """Whether a way that is there does not touch a via that is."""
    on_vias = {node for via in vias for node in via}
    return bool(vias) and any(
        all(on_vias.isdisjoint(part.nodes) for part in ways[member])
        for member in members if ways.get(member))


def _next_nodes(parts: Sequence[Way], node: str, arriving: bool) -> list[str]:
    """The nodes of a way from which a car can come to `node`, or to which it can go on."""
    steps = (step[::-1] if arriving else step
             for part in parts for nodes in _directions(part) for step in zip(nodes, nodes[1:]))
    return list(dict.fromkeys(other for start, other in steps if start == node))


def _directions(way: Way) -> list[list[str]]:
    """The way's nodes in each order in which a car may pass them."""
    return [nodes for nodes, drive in ((way.nodes, way.use.forward),
                                       (way.nodes[::-1], way.use.backward)) if drive]


def _vias(relation: Relation, ways: Ways) -> list[list[str]]:
    """The paths that the via can be driven as: its one node, or all its ways from either end."""
    members, nodes = relation.ids("via", "w"), relation.ids("via", "n")
    if not members and len(nodes) == 1:
        return [[str(nodes[0])]]
    if not 0 < len(members) <= LONGEST_VIA:
        raise NotApplicable(BROKEN)
    if any(len(ways.get(member, [])) != 1 for member in members):
        raise NotApplicable(NOT_DRIVEN)
    pieces = [(member, path) for member in members for path in _directions(ways[member][0])]
    chains = (_chain(first, pieces, len(members)) for first in pieces)
    return [chain for chain in chains if chain]


def _chain(first: tuple[int, list[str]], pieces: list[tuple[int, list[str]]],
           total: int) -> list[str] | None:
    """Strings all the ways together, whatever order the relation has them in."""
    used, nodes = {first[0]}, list(first[1])
    while len(used) < total:
        piece = next(((member, path) for member, path in pieces
                      if member not in used and path[0] == nodes[-1]), None)
        if not piece:
            return None
        used.add(piece[0])
        nodes += piece[1][1:]
    return nodes
