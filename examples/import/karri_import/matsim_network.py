"""Reads a MATSim network: its nodes, its links for the modes that are driven, and its turn bans.

In MATSim everything stands on a link, and a vehicle starts and stops at that link's downstream
end. So MATSim's nodes stay nodes, its links become edges, and whatever is on a link goes to the
link's to-node.
"""
from __future__ import annotations

import json
from pathlib import Path
from statistics import median
from typing import Collection, Iterator

from . import roads, values
from .geometry import distances_along
from .matsim_xml import Document, Record
from .projection import PLAIN_METRES, Projection, is_plain_metres
from .scenario import Edge, Place, Scenario
from .turns import Ban
from .values import Refusal

# A degree is up to 111 km. Where links are this many times as long as the distance between their
# nodes, the coordinates are degrees.
METRES_A_UNIT_OF_DEGREES = 20_000


class Network:
    def __init__(self, path: Path, crs: str | None, modes: Collection[str],
                 scenario: Scenario) -> None:
        """Fills in the scenario's places and edges. Links with one of `modes` are driven."""
        self._scenario = scenario
        self._modes = modes
        self._links: dict[str, tuple[str, str]] = {}  # each link's two nodes
        self._projections: dict[str, Projection] = {}  # by the name that a file declares
        self._listed_bans: list[tuple[str, ...]] = []
        document = Document(path, "a MATSim network", "network")
        for record in document.records("node", "link"):
            if not self._projections:
                own = Projection(crs or document.crs or PLAIN_METRES, path)
                self._projections = {"": own, document.crs: own}
            if record.tag == "node":
                scenario.places[record.get("id")] = record.point(self._projections[""])
            else:
                self._add_link(record)
        if not scenario.places:
            raise Refusal(f"{path}: has no nodes")
        if not (crs or document.crs):
            self._refuse_degrees(path)
        scenario.notes += self._projections[""].notes()

    def bans(self) -> list[Ban]:
        """Those whose links are all there, and follow one another."""
        links = self._links
        whole: list[Ban] = [ban for ban in self._listed_bans if all(
            one in links and other in links and links[one][1] == links[other][0]
            for one, other in zip(ban, ban[1:]))]
        self._scenario.dropped["turn restrictions whose links are missing or do not meet"] += (
            len(self._listed_bans) - len(whole))
        return whole

    def end_of_link(self, record: Record, attribute: str) -> str:
        link, where = record.field(attribute)
        return self._links[values.known_id(link, self._links, where)][1]

    def place(self, record: Record, attribute: str, document: Document) -> Place:
        """For something that stands on the link that `attribute` names, or else at x and y."""
        if record.get(attribute):
            return self.end_of_link(record, attribute)
        if not record.get("x"):
            raise Refusal(f"{record.where} has neither a {attribute} nor x and y")
        if document.crs not in self._projections:
            self._projections[document.crs] = self._projection_of(document)
        return record.point(self._projections[document.crs])

    def _projection_of(self, document: Document) -> Projection:
        """MATSim converts coordinates only between two real systems."""
        own = self._projections[""]
        if is_plain_metres(document.crs) or is_plain_metres(own.name):
            return own
        try:
            return Projection(document.crs, document.path)
        except Refusal:
            self._scenario.notes.append(f"{document.path} declares the unknown coordinate system "
                                        f"{document.crs!r}, and was read in the network's.")
            return own

    def _add_link(self, link: Record) -> None:
        name = link.get("id")
        tail, head = (values.known_id(node, self._scenario.places, where)
                      for node, where in (link.field("from"), link.field("to")))
        self._links[name] = tail, head
        self._listed_bans += self._read_bans(link)
        # With no attribute a link is for cars. With an empty one it is for no one.
        modes = {mode.strip() for mode in link.element.get("modes", "car").split(",")}
        driven = not modes.isdisjoint(self._modes)
        if not (driven or "walk" in modes):
            self._scenario.dropped["links that are neither driven nor walked, by their modes"] += 1
            return
        length = values.length(*link.field("length"))
        drive = self._driving_time(link, length) if driven else None
        # MATSim teleports walkers, so a street without the mode walk is not closed to them.
        walk = roads.guess_walking_time(length, 0 if "walk" in modes else drive or 0)
        if walk is None:
            self._scenario.changed["links too fast to walk along"] += 1
        self._scenario.edges.append(Edge(tail, head, drive, walk, length, name))

    def _driving_time(self, link: Record, length: float) -> float | None:
        speed = values.amount_or_infinity(*link.field("freespeed"))
        if speed and values.amount_or_infinity(*link.field("capacity", "Infinity")):
            return length / speed
        self._scenario.dropped["links closed by a freespeed or a capacity of 0"] += 1
        return None

    def _read_bans(self, link: Record) -> Iterator[tuple[str, ...]]:
        by_mode = _disallowed_next_links(link)
        ours = dict.fromkeys(rest for mode in self._modes for rest in by_mode.get(mode, []))
        others = {rest for sequences in by_mode.values() for rest in sequences} - ours.keys()
        self._scenario.dropped["turn restrictions for modes that are not driven"] += len(others)
        return ((link.get("id"), *rest) for rest in ours)

    def _refuse_degrees(self, path: Path) -> None:
        places = self._scenario.places
        spans = ((edge.length, distances_along([places[edge.tail], places[edge.head]])[1])
                 for edge in self._scenario.edges)
        scales = [length / span for length, span in spans if span]
        if scales and METRES_A_UNIT_OF_DEGREES < median(scales):
            raise Refusal(f"{path}: declares no coordinate system, and its coordinates look like "
                          "degrees; give it with --crs, such as --crs WGS84")


def _disallowed_next_links(link: Record) -> dict[str, list[tuple[str, ...]]]:
    """By mode, the sequences of links that must not follow this one."""
    text = link.properties().get("disallowedNextLinks")
    try:
        by_mode = json.loads(text) if text else {}
    except (ValueError, RecursionError):
        by_mode = None
    if not (isinstance(by_mode, dict) and all(
            isinstance(sequences, list) and all(isinstance(rest, list) for rest in sequences)
            for sequences in by_mode.values())):
        raise Refusal(f'{link.where}: disallowedNextLinks is not of the form {{"car":[["1","2"]]}}')
    return {mode: [tuple(map(str, rest)) for rest in sequences if rest]
            for mode, sequences in by_mode.items()}
