"""Builds banned turns into a network, so that a search which knows nothing of them obeys them.

A ban is a sequence of links that no vehicle may drive one after the other. What a vehicle may do at
a node depends on the bans that it has begun, so a node gets one copy for each such state. Most
nodes have one state, and stay as they are. The state is in the node, so a vehicle that stops there
is still bound by it when it drives on.
"""
from __future__ import annotations

from collections import defaultdict
from typing import Hashable, Iterable, NamedTuple

from . import graph
from .scenario import Scenario
from .values import Refusal

Ban = tuple[Hashable, ...]  # two links or more, each an Edge.link


class State(NamedTuple):
    node: str
    ahead: frozenset[Ban] = frozenset()  # what is left of each ban that has been begun


class Move(NamedTuple):
    start: State
    end: State
    edge: int


def count(scenario: Scenario, restrictions: int, obeyed: bool) -> None:
    if obeyed:
        scenario.kept["turn restrictions"] += restrictions
    else:
        scenario.dropped["turn restrictions, by --no-turn-restrictions"] += restrictions


def obey(scenario: Scenario, bans: Iterable[Ban], source: object) -> None:
    """Splits junctions, and closes the roads that the bans cut off from the main ones."""
    driven = {edge.link for edge in scenario.edges if edge.drive is not None} - {None}
    bans = [ban for ban in bans if driven.issuperset(ban)]
    if not bans:
        return
    moves = _legal_moves(scenario, bans)
    main = graph.largest_strong_component([(move.start, move.end) for move in moves])
    if len(main) < 2:
        raise Refusal(f"{source}: its turn restrictions leave a vehicle no way to drive off and "
                      "come back; --no-turn-restrictions ignores them")
    moves = [move for move in moves if move.start in main and move.end in main]
    _rewire(scenario, moves, _name_states(scenario, [move.start for move in moves]))


def _legal_moves(scenario: Scenario, bans: list[Ban]) -> list[Move]:
    begun_by: defaultdict[Hashable, set[Ban]] = defaultdict(set)
    for ban in bans:
        begun_by[ban[0]].add(ban[1:])
    leaving = graph.by_tail(scenario.edges, graph.drivable(scenario.edges))
    states = [State(node) for node in leaving]
    known = set(states)
    moves = []
    for state in states:  # which grows as new ones are found
        for index in leaving[state.node]:
            edge = scenario.edges[index]
            if (edge.link,) in state.ahead:
                continue
            continued = frozenset(rest[1:] for rest in state.ahead if rest[0] == edge.link)
            end = State(edge.head, continued.union(begun_by.get(edge.link, ())))
            moves.append(Move(state, end, index))
            if end not in known:
                known.add(end)
                states.append(end)
    return moves


def _name_states(scenario: Scenario, states: list[State]) -> dict[State, str]:
    """A node's own id goes to its state with the fewest bans, which suits a depot best."""
    names: dict[State, str] = {}
    named: set[str] = set()
    for state in sorted(dict.fromkeys(states), key=lambda state: len(state.ahead)):
        if state.node in named:
            names[state] = scenario.add_node(state.node)
            scenario.junction_of[names[state]] = state.node
        else:
            names[state] = state.node
            named.add(state.node)
    scenario.changed["junctions split to keep vehicles from banned turns"] = len(
        set(scenario.junction_of.values()))
    return names


def _rewire(scenario: Scenario, moves: list[Move], names: dict[State, str]) -> None:
    """Has vehicles drive from state to state. Riders still walk from node to node."""
    in_place = set()
    for move in moves:
        edge, tail, head = scenario.edges[move.edge], names[move.start], names[move.end]
        if (tail, head) == (edge.tail, edge.head):
            in_place.add(move.edge)
        else:
            scenario.edges.append(edge._replace(tail=tail, head=head, walk=None))
            in_place.add(len(scenario.edges) - 1)
    used = {move.edge for move in moves}
    for index in graph.drivable(scenario.edges):
        if index not in in_place:
            scenario.edges[index] = scenario.edges[index]._replace(drive=None)
            if index not in used:
                scenario.dropped["drivable edges that turn restrictions cut off"] += 1
