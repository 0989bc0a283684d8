"""What every converter makes: a network, perhaps vehicles and requests, and an account of them.

Times are in seconds, and lengths in metres.
"""
from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import count
from typing import Hashable, Mapping, NamedTuple, Union

from .geometry import Point

Place = Union[str, Point]  # a node, or a position that is too far from every road to have one
Load = Mapping[str, int]  # by kind, besides seats


class Edge(NamedTuple):
    tail: str
    head: str
    drive: float | None  # None closes the edge to that mode
    walk: float | None
    length: float
    link: Hashable = None  # what turn bans call it
    destination_only: bool = False  # closed to through traffic


class Vehicle(NamedTuple):
    id: str
    node: str
    capacity: int
    start: float
    end: float
    room: Load = {}


class Break(NamedTuple):
    vehicle: str
    node: str
    earliest: float  # the window for the vehicle's arrival
    latest: float
    duration: float


class Request(NamedTuple):
    id: str
    time: float
    origin: Place
    destination: Place
    riders: int = 1
    earliest: float | None = None
    arrive_by: float | None = None
    max_wait: float | None = None
    max_ride: float | None = None
    load: Load = {}


@dataclass
class Scenario:
    places: dict[str, Point] = field(default_factory=dict)  # every node read, on an edge or not
    stops: set[str] = field(default_factory=set)  # the nodes where riders may board and alight
    edges: list[Edge] = field(default_factory=list)
    junction_of: dict[str, str] = field(default_factory=dict)  # each copy of a split junction
    vehicles: list[Vehicle] | None = None  # None: no file was given, and none is written
    breaks: list[Break] | None = None
    requests: list[Request] | None = None
    credit: str | None = None  # the line that the map's licence asks for

    # How many there were of each kind, which is named in the plural.
    kept: Counter[str] = field(default_factory=Counter)
    dropped: Counter[str] = field(default_factory=Counter)
    changed: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)

    def add_node(self, beside: str, point: Point | None = None) -> str:
        """Adds a node that the source lacks, by default in the same place as `beside`. Returns
        its id, which is that node's and a number: 42~1."""
        names = (f"{beside}~{number}" for number in count(1))
        name = next(name for name in names if name not in self.places)
        self.places[name] = point or self.places[beside]
        return name

    def nodes(self) -> list[str]:
        """The nodes that an edge touches, in the order of reading."""
        touched = {node for edge in self.edges for node in (edge.tail, edge.head)}
        return [node for node in self.places if node in touched]

    def road_nodes(self) -> list[str]:
        """The nodes that a vehicle can leave, in the order of reading. Copies do not count."""
        tails = {edge.tail for edge in self.edges if edge.drive is not None}
        return [node for node in self.places if node in tails and node not in self.junction_of]
