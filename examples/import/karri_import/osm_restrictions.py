"""Turns OpenStreetMap's restriction relations into banned sequences of edges.

A relation is first traced as paths of nodes: from the last one before its via, along the via, to
the first one after it. The stretches do not exist by then, since they must end where a via does.
"""
from __future__ import annotations

from itertools import groupby
from typing import Iterator, Mapping, NamedTuple, Sequence

import numpy as np
import pandas as pd

from .account import Account
from .osm_file import Extract, Relation
from .osm_tags import CAR_KEYS, Tags, Use
from .turns import Ban


class Way(NamedTuple):
    nodes: list[int]
    use: Use


Ways = Mapping[int, Sequence[Way]]  # by id, the parts of each that lie inside the extract

HOUR_KEYS = ("hour_on", "day_on", "date_on", "time")  # from before conditional tags
LONGEST_VIA = 50  # ways

NOT_FOR_CARS = "turn restrictions that do not bind cars"
CONDITIONAL = "turn restrictions' conditional rules that do not hold for most of a day"
NOT_DRIVEN = "turn restrictions on ways that are missing or not driven"
BROKEN = "turn restrictions whose members make no clear turn"


class Restriction(NamedTuple):
    """Binds a vehicle that comes from the node `before` to the first node of `via`."""
    only: bool  # it must go along `via` to one of `after`; otherwise it must not
    before: int
    via: list[int]
    after: list[int]


class NotApplicable(Exception):
    """With the kind under which the relation is counted."""


def trace(extract: Extract, segments: pd.DataFrame, account: Account) -> list[list[Restriction]]:
    """The restrictions of each relation that can be applied."""
    ways = _member_ways(extract, segments)
    traced = []
    for relation in extract.restrictions:
        try:
            only = _kind(relation.tags).startswith("only_")
            traced.append(list(_restrictions(relation, only, ways, extract)))
        except NotApplicable as reason:
            account.dropped[str(reason)] += 1
            continue
        if _is_conditional(relation.tags) or any(key in relation.tags for key in HOUR_KEYS):
            account.dropped[CONDITIONAL] += 1
    return traced


def bans(restrictions: Sequence[Restriction], segments: pd.DataFrame,
         uses: Sequence[Use]) -> Iterator[Ban]:
    """For segments that know their stretches."""
    vias = {node for rule in restrictions for node in rule.via}
    near = segments[segments.a.isin(vias) | segments.b.isin(vias)]
    links: dict[int, dict[int, list[int]]] = {}  # from node to node; ways may run along each other
    for a, b, stretch, use in near[["a", "b", "stretch", "use"]].to_numpy().tolist():
        for start, end, link in (a, b, 2 * stretch), (b, a, 2 * stretch + 1):
            if uses[use][link % 2]:
                links.setdefault(start, {}).setdefault(end, []).append(link)
    for only, before, via, after in restrictions:
        approaches: list[Ban] = [()]
        for start, node, onward in zip([before, *via], via, [*([n] for n in via[1:]), after]):
            approaches = [tuple(name for name, _ in groupby((*approach, link)))
                          for approach in approaches for link in links.get(start, {}).get(node, [])]
            # A command bans every other way on, at each node along the via.
            banned = [link for end, names in links.get(node, {}).items() for link in names
                      if (end not in onward if only else onward is after and end in after)]
            yield from ((*approach, link) for approach in approaches for link in banned)


def _member_ways(extract: Extract, segments: pd.DataFrame) -> Ways:
    members = [member.id for relation in extract.restrictions for member in relation.members
               if member.type == "w"]
    wanted = segments[np.isin(extract.way_ids, members)[segments.way]]
    ways: dict[int, list[Way]] = {}
    for a, b, way in wanted[["a", "b", "way"]].to_numpy().tolist():
        parts = ways.setdefault(extract.way_ids[way], [])
        if not parts or parts[-1].nodes[-1] != a:
            parts.append(Way([a], extract.uses[extract.way_uses[way]]))
        parts[-1].nodes.append(b)
    return ways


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


def _restrictions(relation: Relation, only: bool, ways: Ways,
                  extract: Extract) -> Iterator[Restriction]:
    """One for each from-way. no_entry has several of those, and no_exit several to-ways."""
    sources, targets = relation.ids("from", "w"), relation.ids("to", "w")
    if not (sources and targets):
        raise NotApplicable(BROKEN)
    vias = _vias(relation, ways, extract)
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


def _members_miss(members: list[int], vias: list[list[int]], ways: Ways) -> bool:
    """Whether a way that is there does not touch a via that is."""
    on_vias = {node for via in vias for node in via}
    return bool(vias) and any(
        all(on_vias.isdisjoint(part.nodes) for part in ways[member])
        for member in members if ways.get(member))


def _next_nodes(parts: Sequence[Way], node: int, arriving: bool) -> list[int]:
    """The nodes of a way from which a car can come to `node`, or to which it can go on."""
    steps = (step[::-1] if arriving else step
             for part in parts for nodes in _directions(part) for step in zip(nodes, nodes[1:]))
    return list(dict.fromkeys(other for start, other in steps if start == node))


def _directions(way: Way) -> list[list[int]]:
    """The way's nodes in each order in which a car may pass them."""
    return [nodes for nodes, drive in ((way.nodes, way.use.forward),
                                       (way.nodes[::-1], way.use.backward)) if drive]


def _vias(relation: Relation, ways: Ways, extract: Extract) -> list[list[int]]:
    """The paths that the via can be driven as: its one node, or all its ways from either end."""
    members, nodes = relation.ids("via", "w"), relation.ids("via", "n")
    if not members and len(nodes) == 1:
        return [[extract.node(nodes[0])]]
    if not 0 < len(members) <= LONGEST_VIA:
        raise NotApplicable(BROKEN)
    if any(len(ways.get(member, [])) != 1 for member in members):
        raise NotApplicable(NOT_DRIVEN)
    pieces = [(member, path) for member in members for path in _directions(ways[member][0])]
    chains = (_chain(first, pieces, len(members)) for first in pieces)
    return [chain for chain in chains if chain]


def _chain(first: tuple[int, list[int]], pieces: list[tuple[int, list[int]]],
           total: int) -> list[int] | None:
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
