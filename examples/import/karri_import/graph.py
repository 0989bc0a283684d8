"""Searches on a directed graph: what can be reached, what hangs together, and how fast."""
from __future__ import annotations

from collections import defaultdict
from heapq import heappop, heappush
from typing import Collection, Container, Hashable, Iterable, Mapping, NamedTuple, Sequence, TypeVar

from .scenario import Edge

Node = TypeVar("Node", bound=Hashable)


class Arrival(NamedTuple):
    time: float
    by: int  # the index of the last edge, or -1 at the start


def neighbours(pairs: Iterable[tuple[Node, Node]]) -> defaultdict[Node, list[Node]]:
    graph = defaultdict(list)
    for tail, head in pairs:
        graph[tail].append(head)
    return graph


def flood(graph: defaultdict[Node, list[Node]], starts: Iterable[Node],
          barred: Container[Node] = ()) -> set[Node]:
    """The nodes that can be reached from `starts` without entering `barred`."""
    reached = set(starts)
    pending = list(reached)
    while pending:
        for head in graph[pending.pop()]:
            if head not in reached and head not in barred:
                reached.add(head)
                pending.append(head)
    return reached


def largest_strong_component(pairs: Sequence[tuple[Node, Node]]) -> set[Node]:
    """Kosaraju's algorithm."""
    backward = neighbours((head, tail) for tail, head in pairs)
    assigned: set[Node] = set()
    largest: set[Node] = set()
    for node in reversed(_finishing_order(neighbours(pairs))):
        if node not in assigned:
            component = flood(backward, [node], assigned)
            assigned |= component
            largest = max(largest, component, key=len)
    return largest


def _finishing_order(graph: defaultdict[Node, list[Node]]) -> list[Node]:
    """The nodes as a depth-first search leaves them. Roads run too deep for recursion."""
    order: list[Node] = []
    seen: set[Node] = set()
    pending = [(node, False) for node in graph]
    while pending:
        node, finished = pending.pop()
        if finished:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            pending.append((node, True))
            pending += [(head, False) for head in graph[node]]
    return order


def drivable(edges: Sequence[Edge]) -> list[int]:
    return [index for index, edge in enumerate(edges) if edge.drive is not None]


def by_tail(edges: Sequence[Edge], indices: Iterable[int]) -> dict[str, list[int]]:
    leaving: dict[str, list[int]] = {}
    for index in indices:
        leaving.setdefault(edges[index].tail, []).append(index)
    return leaving


def fastest_drives(edges: Sequence[Edge], leaving: Mapping[str, Sequence[int]], start: str,
                   targets: Collection[str]) -> dict[str, Arrival]:
    """Dijkstra's search along the edges in `leaving`. It ends once it has all of `targets`."""
    settled: dict[str, Arrival] = {}
    missing = set(targets)
    queue = [(0.0, start, -1)]
    while queue and missing:
        time, node, last_edge = heappop(queue)
        if node in settled:
            continue
        settled[node] = Arrival(time, last_edge)
        missing.discard(node)
        for index in leaving.get(node, ()):
            edge = edges[index]
            if edge.drive is not None and edge.head not in settled:
                heappush(queue, (time + edge.drive, edge.head, index))
    return settled
