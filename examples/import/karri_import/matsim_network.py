"""Reads a MATSim network: its nodes, its links for the modes that are driven, and its turn bans.

In MATSim everything stands on a link, and a vehicle starts and stops at that link's downstream
end. So MATSim's nodes stay nodes, its links become edges, and whatever is on a link goes to the
link's to-node.
"""
from __future__ import annotations

import json
import math
from functools import lru_cache
from itertools import repeat
from pathlib import Path
from typing import Collection, Iterator, Sequence, Union
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd

from . import geometry, placing, roads, values
from .account import Account
from .arrays import Array
from .matsim_xml import Document, Record, Rows
from .network import NONE, Network
from .projection import PLAIN_METRES, Projection, is_plain_metres
from .turns import Ban
from .values import Refusal

Place = Union[int, tuple[float, float]]  # a node, or x and y

# A degree is up to 111 km. Where links are this many times as long as the distance between their
# nodes, the coordinates are degrees.
METRES_A_UNIT_OF_DEGREES = 20_000
BANS = "disallowedNextLinks"

_projection = lru_cache(Projection)  # slow to make, and needed for each block of a file


def driving_time(length: Array, speed: Array, capacity: Array) -> Array:
    """As MATSim's queues: the whole seconds on the link, and one more to cross the node. It is
    infinite on a link that is closed."""
    is_open = (speed > 0) & (capacity > 0)
    return np.where(is_open, np.floor(length / np.where(is_open, speed, 1)) + 1, np.inf)


class Links:
    """`frame` has a row for each link: source, target, length, freespeed, capacity, and whether its
    modes have it driven and walked. `numbers` has those rows by id."""

    def __init__(self, path: Path, crs: str | None, modes: Collection[str],
                 account: Account) -> None:
        """Links with one of `modes` are driven. The network gets its edges from add_edges()."""
        self.account = account
        self.numbers: dict[str, int] = {}
        self._path = path
        self._modes = modes
        self._nodes: dict[str, int] = {}
        self._listed_bans: list[tuple[str, ...]] = []
        document = Document(path, "a MATSim network", "network")
        positions, frames = [], []
        for elements in document.blocks("node", "link"):
            if nodes := [element for element in elements if element.tag == "node"]:
                rows = Rows(nodes, lambda _: path)
                _number(rows, self._nodes)
                positions.append([rows.numbers("x"), rows.numbers("y")])
            if len(nodes) < len(elements):
                frames.append(self._read_links([each for each in elements if each.tag == "link"]))
        if not (positions and frames):
            raise Refusal(f"{path}: has no {'links' if positions else 'nodes'}")
        self.frame = pd.concat(frames, ignore_index=True)
        self._ends = self.frame.target.to_numpy().data

        self._declared = document.crs
        self._projection = Projection(crs or document.crs or PLAIN_METRES, path)
        ids = np.array(list(self._nodes), object)
        x, y = np.hstack(positions)
        lat, lon = self._projection.degrees(x, y, lambda row: f"{path}: node {ids[row]!r}")
        self.network = Network(path, account, id=ids, lat=lat, lon=lon)
        self._nodes.clear()
        if not (crs or document.crs):
            self._refuse_degrees()
        account.notes += self._projection.notes()

    def add_edges(self, top_speed: float) -> None:
        used = self.frame.driven | self.frame.walked
        self.account.dropped["links that are neither driven nor walked, by their modes"] += (
            ~used).sum()
        links = self.frame[used]
        drive = driving_time(links.length, np.minimum(links.freespeed, top_speed), links.capacity)
        is_open = links.driven & np.isfinite(drive)
        self.account.dropped["links closed by a freespeed or a capacity of 0"] += (
            links.driven & ~is_open).sum()
        if not is_open.any():
            modes = " or ".join(map(repr, dict.fromkeys(self._modes)))
            raise Refusal(f"{self._path}: has no open link with the mode {modes}; name the modes "
                          "to drive on with --network-modes")
        self.network.add_edges(source=links.source, target=links.target, length=links.length,
                               drive=np.where(is_open, drive, np.nan), link=links.index)
        # MATSim teleports walkers, so a street without the mode walk is not closed to them. An
        # infinite speed marks a connector, and no motorway.
        too_fast = links.freespeed.between(roads.FASTEST_WALKABLE_ROAD, math.inf, "neither")
        roads.walk_along_roads(self.network, (too_fast & is_open & ~links.walked).to_numpy())

    def bans(self) -> list[Ban]:
        """Those whose links are all there, and follow one another."""
        starts = self.frame.source.to_numpy()
        bans = [tuple(self.numbers[name] for name in ban) for ban in self._listed_bans
                if all(name in self.numbers for name in ban)]
        whole = [ban for ban in bans
                 if all(self._ends[one] == starts[other] for one, other in zip(ban, ban[1:]))]
        self.account.dropped["turn restrictions whose links are missing or do not meet"] += (
            len(self._listed_bans) - len(whole))
        return whole

    def end_of(self, record: Record, attribute: str) -> int:
        if record.get(attribute) not in self.numbers:
            link, where = record.field(attribute)
            raise Refusal(f"{where} {link!r} is not in the network")
        return int(self._ends[self.numbers[record.get(attribute)]])

    def place(self, record: Record, attribute: str) -> Place:
        """For something that stands on the link that `attribute` names, or else at x and y."""
        if record.get(attribute):
            return self.end_of(record, attribute)
        if not record.get("x"):
            raise Refusal(f"{record.where} has neither a {attribute} nor x and y")
        return values.number(*record.field("x")), values.number(*record.field("y"))

    def places(self, activities: Rows, rows: Array) -> list[Place]:
        """The same for many."""
        names = [activities.elements[row].get("link", "") for row in rows.tolist()]
        links = list(map(self.numbers.get, names))
        return [self.place(activities.record(row), "link") if link is None else self._ends[link]
                for row, link in zip(rows.tolist(), links)]

    def locate(self, places: Sequence[Place], document: Document) -> pd.DataFrame:
        """The places of one file, for a Placer."""
        nodes = np.array([NONE if isinstance(place, tuple) else place for place in places], int)
        frame = placing.at_nodes(self.network, nodes)
        if positions := [place for place in places if isinstance(place, tuple)]:
            x, y = np.array(positions).T
            frame.loc[nodes == NONE, ["lat", "lon"]] = np.column_stack(
                self._projection_of(document).degrees(x, y, lambda _: f"{document.path}: the place")
            )
        return frame

    def _projection_of(self, document: Document) -> Projection:
        """MATSim converts coordinates only between two real systems."""
        own = self._projection
        if document.crs in ("", self._declared) or any(map(is_plain_metres,
                                                           (document.crs, own.name))):
            return own
        try:
            return _projection(document.crs, document.path)
        except Refusal:
            self.account.notes.append(f"{document.path} declares the unknown coordinate system "
                                      f"{document.crs!r}, and was read in the network's.")
            document.crs = ""
            return own

    def _read_links(self, links: list[Element]) -> pd.DataFrame:
        rows = Rows(links, lambda _: self._path)
        _number(rows, self.numbers)
        columns = {}
        for ours, theirs in ("source", "from"), ("target", "to"):
            columns[ours] = np.array(list(map(self._nodes.get, rows.text(theirs), repeat(NONE))))
            rows.refuse(columns[ours] == NONE, theirs, "is not in the network")
        # With no attribute a link is for cars. With an empty one it is for no one.
        codes, texts = pd.factorize(np.array([link.get("modes", "car") for link in links], object))
        modes = [{mode.strip() for mode in text.split(",")} for text in texts]
        for link in dict.fromkeys(link for link in links for item in link.iter("attribute")
                                  if item.get("name") == BANS):
            self._listed_bans += self._read_bans(Record(link, self._path))
        return pd.DataFrame({
            **columns, "length": rows.parse("length", values.length),
            "freespeed": rows.parse("freespeed", values.amount_or_infinity),
            "capacity": rows.parse("capacity", values.amount_or_infinity, math.inf),
            "driven": np.array([not each.isdisjoint(self._modes) for each in modes])[codes],
            "walked": np.array(["walk" in each for each in modes])[codes]})

    def _read_bans(self, link: Record) -> Iterator[tuple[str, ...]]:
        by_mode = _disallowed_next_links(link)
        ours = dict.fromkeys(rest for mode in self._modes for rest in by_mode.get(mode, []))
        others = {rest for sequences in by_mode.values() for rest in sequences} - ours.keys()
        self.account.dropped["turn restrictions for modes that are not driven"] += len(others)
        return ((link.get("id"), *rest) for rest in ours)

    def _refuse_degrees(self) -> None:
        links, points = self.frame, self.network.points()
        spans = geometry.distances(points[links.source], points[links.target])
        if (links.length[spans > 0] / spans[spans > 0]).median() > METRES_A_UNIT_OF_DEGREES:
            raise Refusal(f"{self._path}: declares no coordinate system, and its coordinates look "
                          "like degrees; give it with --crs, such as --crs WGS84")


def _number(rows: Rows, numbers: dict[str, int]) -> None:
    """Adds the rows' ids to those of the earlier blocks."""
    ids = rows.ids("id").tolist()
    rows.refuse([name in numbers for name in ids], "id", "is used twice")
    numbers.update(zip(ids, range(len(numbers), len(numbers) + len(ids))))


def _disallowed_next_links(link: Record) -> dict[str, list[tuple[str, ...]]]:
    """By mode, the sequences of links that must not follow this one."""
    text = link.properties().get(BANS)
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
