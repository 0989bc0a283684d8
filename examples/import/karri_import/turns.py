"""Builds banned turns into a network, so that a search which knows nothing of them obeys them.

A ban is a sequence of links that no vehicle may drive one after the other. What a vehicle may do at
a node depends on the bans that it has begun, so a node gets one copy for each such state. Most
nodes have one state, and stay as they are. The state is in the node, so a vehicle that stops there
is still bound by it when it drives on.

A vehicle could dodge a ban by taking a legal exit and turning round at once. So for a short way
past a ban, the state also has the node from which the vehicle came, and going back there first
takes the time to turn round. Further on, the way there and back costs that much by itself.
"""
from __future__ import annotations

import argparse
import itertools
import math
from collections import defaultdict
from heapq import heappop, heappush
from typing import Iterable, Iterator, NamedTuple

import numpy as np

from . import graph
from .account import progress
from .arrays import Array
from .network import NONE, Network
from .values import Refusal

Ban = tuple[int, ...]  # two links or more


class State(NamedTuple):
    node: int
    ahead: frozenset[Ban] = frozenset()  # what is left of each ban that has been begun
    came_from: int = NONE

    def is_plain(self) -> bool:
        return not self.ahead and self.came_from == NONE


class Move(NamedTuple):
    start: State
    end: State
    edge: int  # NONE for turning round


def add_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-turn-restrictions", dest="obey_turns", action="store_false",
                        help="let vehicles make banned turns, and split no junction")


def obey(network: Network, bans: Iterable[Ban], count: int, obeyed: bool,
         turning_round: float = 0) -> None:
    """Splits junctions, and closes the roads that the bans cut off from the main ones. The bans
    come from `count` restrictions, and turning round takes so many seconds."""
    if not obeyed:
        network.account.dropped["turn restrictions, by --no-turn-restrictions"] += count
        return
    progress("Splitting junctions")
    network.account.kept["turn restrictions"] += count
    bans = list(bans)
    links = network.edges.link[network.edges.drive.notna()]
    driven = set(links[links.isin({link for ban in bans for link in ban})].tolist())
    bans = [ban for ban in bans if driven.issuperset(ban)]
    if bans:
        _rewire(network, Explorer(network, bans, turning_round).moves(), turning_round)


class Explorer:
    """Finds the moves that start or end in a state that is not plain. The others are the edges."""

    def __init__(self, network: Network, bans: list[Ban], turning_round: float) -> None:
        edges = network.edges[["source", "target", "link", "drive"]].dropna()
        order, self._first = graph.by_source(len(network), edges.source)
        self._edge = edges.index.to_numpy()[order]
        self._source, self._target, self._link, self._drive = (
            network.edges[column].to_numpy().data for column in edges)
        self._reach = turning_round / 2
        self._begun_by: defaultdict[int, set[Ban]] = defaultdict(set)
        for ban in bans:
            self._begun_by[ban[0]].add(ban[1:])
        self._openers = edges.index[edges.link.isin(self._begun_by.keys())].tolist()

    def moves(self) -> list[Move]:
        moves = [Move(State(self._source[edge]), self._after(frozenset(), edge), edge)
                 for edge in self._openers]
        # By the seconds since the first node past a ban, and since the ban. The counter keeps
        # states from being compared.
        numbers = itertools.count()
        queue = [(-math.inf, 0.0, next(numbers), move.end) for move in moves]
        seen = set()
        while queue:
            since_first, since_ban, _, state = heappop(queue)
            if state not in seen and not state.is_plain():
                seen.add(state)
                for move, *times in self._moves_from(state, since_first, since_ban):
                    moves.append(move)
                    heappush(queue, (times[0], times[1], next(numbers), move.end))
        return moves

    def _moves_from(self, state: State, since_first: float,
                    since_ban: float) -> Iterator[tuple[Move, float, float]]:
        if state.came_from != NONE:
            yield Move(state, state._replace(came_from=NONE), NONE), -math.inf, 0.0
        for edge in self._leaving(state.node):
            if (self._link[edge],) in state.ahead or self._target[edge] == state.came_from:
                continue
            end, drive = self._after(state.ahead, edge), self._drive[edge]
            times = (0.0, drive) if state.ahead else (since_first + drive, since_ban + drive)
            if self._could_dodge(state.node, end.node, *times):
                end = end._replace(came_from=state.node)
            yield Move(state, end, edge), *times

    def _could_dodge(self, came_from: int, node: int, since_first: float, since_ban: float) -> bool:
        """A junction or a dead end that is far enough from the ban is a fair place to turn."""
        onward = {self._target[edge] for edge in self._leaving(node)}
        mid_street = len(onward) == 2
        return came_from in onward and (since_first if mid_street else since_ban) < self._reach

    def _after(self, ahead: frozenset[Ban], edge: int) -> State:
        link = self._link[edge]
        continued = frozenset(rest[1:] for rest in ahead if rest[0] == link)
        return State(self._target[edge], continued.union(self._begun_by.get(link, ())))

    def _leaving(self, node: int) -> Iterable[int]:
        return map(int, self._edge[self._first[node]:self._first[node + 1]])


def _rewire(network: Network, moves: list[Move], turning_round: float) -> None:
    """Has vehicles drive from state to state. Riders still walk from node to node."""
    edges, size = network.edges, len(network)
    # A node's own id goes to its first state that is on the main roads, which suits a depot best.
    states = sorted(dict.fromkeys(move.end for move in moves if not move.end.is_plain()),
                    key=lambda state: (len(state.ahead), state.came_from != NONE))
    numbers = {state: number for number, state in enumerate(states, size)}
    start, end, edge = np.array([(numbers.get(start, start.node), numbers.get(end, end.node), edge)
                                 for start, end, edge in moves]).T
    driven = edges.index[edges.drive.notna()].to_numpy()
    plain = np.setdiff1d(driven, edge[start < size], assume_unique=True)
    start, end = np.r_[edges.source[plain], start], np.r_[edges.target[plain], end]
    edge = np.r_[plain, edge]

    main = graph.main_component(size + len(states), start, end)
    if main.sum() < 2:
        raise Refusal(f"{network.name}: its turn restrictions leave a vehicle no way to drive off "
                      "and come back; --no-turn-restrictions ignores them")
    node = _nodes_of_states(network, np.r_[:size, [state.node for state in states]], main)
    legal = main[start] & main[end]
    source, target, edge = node[start[legal]], node[end[legal]], edge[legal]

    turns = edge == NONE
    in_place = ~turns & (edges.source.to_numpy()[edge] == source) & (
        edges.target.to_numpy()[edge] == target)
    moved = ~turns & ~in_place
    copies = edges.iloc[edge[moved]].assign(source=source[moved], target=target[moved], walk=np.nan)
    edges.loc[~edges.index.isin(edge[in_place]), "drive"] = np.nan
    network.add_edges(**copies)
    network.add_edges(source=source[turns], target=target[turns], drive=turning_round,
                      delay=turning_round)
    network.account.dropped["drivable edges that turn restrictions cut off"] += (
        ~np.isin(driven, edge)).sum()


def _nodes_of_states(network: Network, junction: Array, main: Array) -> Array:
    """Adds a copy for each state on the main roads but its junction's first."""
    later = main.copy()
    later[np.flatnonzero(main)[np.unique(junction[main], return_index=True)[1]]] = False
    node = junction.copy()
    node[later] = network.add_nodes(junction[later], junction=junction[later])
    network.account.changed["junctions split to keep vehicles from banned turns"] = len(
        np.unique(junction[later]))
    return node
