"""Keeps vehicles from using the edges that are for local traffic only as a short cut.

Such edges, and whatever lies behind them, form zones. A zone meets the public roads at its gates.
A graph cannot tell a vehicle that stops in a zone from one that passes, so wherever a path from
gate to gate beats the public roads, it is cut halfway. Vehicles then still reach every node, and
leave by the way that they came. A path that cannot be cut, such as a one-way street, is instead
slowed at its end until the public roads are faster.
"""
from __future__ import annotations

import math
from collections import defaultdict
from heapq import heappop, heappush
from typing import Callable, Collection, Iterable

import numpy as np

from . import graph
from .account import progress
from .arrays import Array
from .network import NONE, Network

MARGIN = 1.0  # seconds by which the public roads must win, so that rounding cannot undo it

Reached = dict[int, tuple[float, int]]  # by node, the time to it and the last edge


def keep_out(network: Network, kind: str) -> None:
    """`kind` names the local edges in the account."""
    edges = network.edges
    driven, local = edges.drive.notna().to_numpy(), edges.local.to_numpy()
    if not (driven & local).any():
        return
    progress("Keeping out through traffic")
    source, target = edges.source.to_numpy(), edges.target.to_numpy()
    public = graph.main_component(len(network), source[driven & ~local], target[driven & ~local])
    outside = driven & ~local & public[source] & public[target]
    zones = Zones(network, public, np.flatnonzero(outside))

    # Edges are in one zone if they meet off the public roads.
    members = np.flatnonzero(driven & ~outside)
    source, target = source[members], target[members]
    inner = ~public[source] & ~public[target]
    labels = graph.components(len(network), source[inner], target[inner])
    labels = np.select([~public[source], ~public[target]], [labels[source], labels[target]],
                       len(network) + members)
    order = np.argsort(labels, kind="stable")
    for zone in np.split(members[order], np.flatnonzero(np.diff(labels[order])) + 1):
        zones.close(zone.tolist())

    drive = np.asarray(zones.drive)
    added = np.nan_to_num(drive - edges.drive)
    network.account.changed[f"{kind} closed against through traffic"] = (
        driven & np.isnan(drive)).sum()
    network.account.changed[f"{kind} slowed against through traffic"] = (added > 0).sum()
    edges["drive"], edges["delay"] = drive, edges.delay + added


class Zones:
    def __init__(self, network: Network, public: Array, public_edges: Array) -> None:
        # Single values are read far quicker from a memory view than from an array.
        self._source, self._target, self._local, self.drive = (
            network.edges[column].to_numpy(copy=True).data
            for column in ("source", "target", "local", "drive"))
        junction = network.nodes.junction.to_numpy()
        self._junction = np.where(junction == NONE, np.arange(len(network)), junction).data
        self._public = public.data
        order, first = graph.by_source(len(network), network.edges.source.to_numpy()[public_edges])
        self._public_edges, self._first = public_edges[order].data, first.data
        self._leaving: defaultdict[int, list[int]] = defaultdict(list)  # within the present zone
        self._entrances: list[int] = []

    def close(self, zone: list[int]) -> None:
        self._leaving.clear()
        for edge in zone:
            self._leaving[self._source[edge]].append(edge)
        self._entrances = sorted(node for node in self._leaving if self._public[node])
        exits = sorted({self._target[edge] for edge in zone if self._public[self._target[edge]]})
        for gate in self._entrances:
            # To turn round in a zone is not to pass through it, even to avoid a banned turn.
            others = [node for node in exits if self._junction[node] != self._junction[gate]]
            through = self._search_within(gate, others)
            others = [node for node in others if node in through]
            way_round = self._search([gate], others, self._public_roads)
            for node in others:
                through = self._lengthen(gate, node, way_round[node][0] + MARGIN, through, others)

    def _lengthen(self, start: int, end: int, at_least: float, through: Reached,
                  exits: list[int]) -> Reached:
        """Sees to it that no path through the zone between two gates takes less than that. Takes
        and returns the fastest paths from `start` to the `exits`."""
        while end in through and through[end][0] < at_least:
            path = [through[end][1]]
            while self._source[path[0]] != start:
                path.insert(0, through[self._source[path[0]]][1])
            path = [edge for edge in path if self._local[edge]]
            if not path:
                break
            from_middle = sorted(range(len(path)), key=lambda step: abs(step - len(path) // 2))
            if not any(self._cut(path[step]) for step in from_middle):
                self.drive[path[-1]] += at_least - through[end][0] + MARGIN
            through = self._search_within(start, exits)
        return through

    def _cut(self, edge: int) -> bool:
        """Closes the edge, unless that strands a vehicle."""
        drive, self.drive[edge] = self.drive[edge], math.nan
        source, target = self._source[edge], self._target[edge]
        reached = self._search([source], [target], self._leaving.__getitem__)
        if target not in reached and any(self._public[node] for node in reached):
            if self._public[target]:
                return True
            reached = self._search(self._entrances, [target], self._leaving.__getitem__)
        if target not in reached:
            self.drive[edge] = drive
        return target in reached

    def _public_roads(self, node: int) -> Iterable[int]:
        return self._public_edges[self._first[node]:self._first[node + 1]]

    def _search_within(self, gate: int, exits: Collection[int]) -> Reached:
        return self._search([gate], exits, lambda node: (
            self._leaving[node] if node == gate or not self._public[node] else ()))

    def _search(self, starts: list[int], ends: Collection[int],
                leaving: Callable[[int], Iterable[int]]) -> Reached:
        """Dijkstra's search, until it has all of `ends`. SciPy's cannot stop there, and would
        spend time on every node of the map for each of the map's zones."""
        reached: Reached = {}
        missing = set(ends)
        queue = [(0.0, start, NONE) for start in starts]
        while queue and missing:
            time, node, last_edge = heappop(queue)
            if node not in reached:
                reached[node] = time, last_edge
                missing.discard(node)
                for edge in leaving(node):
                    if self._target[edge] not in reached and not math.isnan(self.drive[edge]):
                        heappush(queue, (time + self.drive[edge], self._target[edge], edge))
        return reached
