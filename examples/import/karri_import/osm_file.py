"""Reads the highways, ferries, barriers, signals and turn restrictions of an OpenStreetMap extract.

A call from libosmium into Python for each object would take most of an import's time. So libosmium
writes the objects to a scratch file in its format OPL, one to a line, and those are read in bulk:

    n7 v1 dV Tbarrier=gate x13.4 y52.5
    w8 v1 dV Thighway=service,name=Mill%20%Lane Nn7xy,n9xy

The extract is read twice, for its ways and then for their nodes, so its order does not matter and
only the nodes of highways are held in memory.
"""
from __future__ import annotations

import io
import re
import tempfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Iterator, NamedTuple

import numpy as np
import osmium
import pandas as pd

from . import osm_conditions, osm_speeds, osm_tags
from .account import Account, progress
from .arrays import Array
from .network import NONE
from .osm_tags import Passage, Profile, Tags, Use
from .values import Refusal

OPL = "opl,add_metadata=version,locations_on_ways=true"  # the version brings the mark of deletion
BLOCK = 1 << 21  # bytes
WAY_TAGS = re.compile(rf"[T,]((?:{'|'.join(osm_tags.KEYS)})[^,]*)")
NODE_TAGS = rf"[T,](?:barrier=|highway=(?:{'|'.join(osm_speeds.DELAYS)}))"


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


class Extract:
    """Nodes, ways and relations are in order of id, so that the file's order has no effect. Of an
    object that joined extracts repeat, the last counts."""

    def __init__(self, path: Path, profile: Profile, account: Account) -> None:
        self._path = path
        self._profile = profile
        self._account = account
        self.uses: list[Use] = []
        self.restrictions: list[Relation] = []
        self.barriers: dict[int, Passage] = {}  # by node
        ways, relations = self._list_ways_and_relations()
        self._read_relations(relations)
        ids, self.way_uses, references = self._read_ways(ways)
        self.way_ids = np.array(ids, np.int64)
        self.way_sizes = np.array([text.count("n") for text in references], int)

        # The nodes of all ways, one way after the other. A node outside the extract is at NaN.
        text = ",".join(references).replace("xy", "")
        del ways, references
        bare = re.sub("x[^,]*", "", text).replace("n", "")
        self.node_ids, self.members = np.unique(np.fromstring(bare, np.int64, sep=","),
                                                return_inverse=True)
        self.lat, self.lon = np.full((2, len(self.node_ids)), np.nan)
        self.delays = np.zeros((2, len(self.node_ids)), np.float32)  # forward and backward
        if "x" in text:
            self._read_locations_on_ways(text)
        self._read_nodes()
        if ids and np.isnan(self.lat).all():
            raise Refusal(f"{path}: has ways, but not the coordinates of their nodes")

    def nodes(self, ids: Array) -> Array:
        """The numbers of the nodes with these ids, or NONE for those of no way."""
        if not len(self.node_ids):
            return np.full(len(ids), NONE)
        rows = np.searchsorted(self.node_ids, ids).clip(max=len(self.node_ids) - 1)
        return np.where(self.node_ids[rows] == ids, rows, NONE)

    def node(self, name: int) -> int:
        return int(self.nodes(np.array([name]))[0])

    @contextmanager
    def _as_opl(self, kinds: object) -> Iterator[IO[str]]:
        with tempfile.TemporaryDirectory(prefix="karri-import-") as folder:
            scratch = Path(folder, "objects.opl")
            try:
                # Absolute, since libosmium downloads a name that starts like a web address.
                reader = osmium.io.Reader(str(self._path.absolute()), kinds)
                writer = osmium.WriteHandler(str(scratch), BLOCK, OPL)
                osmium.apply(reader, writer)
                writer.close()
                reader.close()
            except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
                if str(error).startswith(("Write failed", "Fsync failed", "Close failed")):
                    raise Refusal(f"{folder}: cannot hold a scratch file ({error}); name another "
                                  "folder with TMPDIR") from error
                raise Refusal(f"{self._path}: is cut off, or is not an .osm, .osm.gz, .osm.bz2 or "
                              f".osm.pbf file ({error})") from error
            with open(scratch, encoding="latin-1", newline="\n") as file:  # what counts is ASCII
                yield file

    def _list_ways_and_relations(self) -> tuple[dict[int, list[str]], dict[int, list[str]]]:
        """By id, the tags and the members of those that may matter."""
        progress(f"Reading the ways of {self._path.name}")
        found: dict[str, dict[int, list[str]]] = {"w": {}, "r": {}}
        kinds = osmium.osm.osm_entity_bits(int(osmium.osm.WAY) | int(osmium.osm.RELATION))
        with self._as_opl(kinds) as lines:
            for line in lines:
                if "highway=" in line or "route=" in line or "type=restriction" in line:
                    name, _, state, *rest = line[:-1].split(" ")
                    if state == "dV":
                        found[name[0]][int(name[1:])] = rest
        return found["w"], found["r"]

    def _read_ways(self, ways: dict[int, list[str]]) -> tuple[list[int], Array, list[str]]:
        """The ids, uses and nodes of those that are kept."""
        ids = sorted(ways)
        # Many ways differ only in their names, so each set of tags that matter is judged once.
        kinds = ["T" + ",".join(WAY_TAGS.findall(ways[name][0])) for name in ids]
        numbers: dict[Use | None, int] = {None: NONE}
        use_of = {kind: numbers.setdefault(self._use(_tags(kind), count), len(numbers) - 1)
                  for kind, count in Counter(kinds).items()}
        self.uses = [use for use in numbers if use]
        kept = [(name, use_of[kind]) for name, kind in zip(ids, kinds)
                if use_of[kind] != NONE and ways[name][1] != "N"]
        return ([name for name, _ in kept], np.array([use for _, use in kept], np.int32),
                [ways[name][1][1:] for name, _ in kept])

    def _use(self, tags: Tags, count: int) -> Use | None:
        """For so many ways, and None if they are left out."""
        dropped, changed = self._account.dropped, self._account.changed
        if not (osm_tags.is_ferry(tags) or tags.get("highway") in osm_tags.CLASSES):
            dropped["ways of other classes (proposed, raceway and so on)"] += count * (
                "highway" in tags)
            return None
        dropped.update({f"ways' {rule}": count for rule in osm_tags.ignored_rules(tags)})
        use = osm_tags.way_use(tags, self._profile)
        if not (use.drivable or use.walkable):
            dropped["ways of ferries that carry no cars" if use.ferry
                    else "ways closed to both cars and walkers"] += count
            return None
        if use.ferry:
            self._account.kept["ways of car ferries and car trains"] += count
        elif not use.drivable and tags["highway"] in osm_tags.ROAD_SPEEDS:
            changed["roads that are only walked (driveways, closed to cars and so on)"] += count
        elif use.drivable and "maxspeed" in tags and not osm_speeds.tagged_limit(tags, "forward"):
            changed["ways at their class's speed, as maxspeed gives no figure"] += count
        return use

    def _read_relations(self, relations: dict[int, list[str]]) -> None:
        for _, (text, members) in sorted(relations.items()):
            tags = _tags(text)
            kind = tags.get("type", "").partition(":")[0]
            if kind == "restriction":
                self.restrictions.append(Relation(tags, [
                    Member(role, member_type, int(name))
                    for member_type, name, role in re.findall(r"(\w)(-?\d+)@([^,]*)", members)]))
            elif kind == "multipolygon" and "highway" in tags:
                self._account.dropped["squares and other highways drawn as multipolygons"] += 1

    def _read_locations_on_ways(self, references: str) -> None:
        """As Overpass's `out geom` and PBF's LocationsOnWays put them."""
        if re.search("n0x", references):
            raise Refusal(f"{self._path}: its ways have coordinates but no node ids, so nothing "
                          "says where they meet; from Overpass, use 'out geom'")
        rows = pd.read_csv(io.StringIO(references.translate(str.maketrans("xy,", "  \n", "n"))),
                           sep=" ", names=["id", "lon", "lat"])
        self._locate(rows)

    def _read_nodes(self) -> None:
        progress(f"Reading the nodes of {self._path.name}")
        tagged: dict[int, str] = {}
        with self._as_opl(osmium.osm.NODE) as file:
            while text := file.read(BLOCK) + file.readline():
                text = text[1:].replace("\nn", "\n").replace(" x", " ").replace(" y", " ")
                rows = pd.read_csv(io.StringIO(text), sep=" ", quoting=3, usecols=[0, 2, 3, 4, 5],
                                   names=["id", "version", "state", "tags", "lon", "lat"])
                rows = self._locate(rows[rows.state == "dV"])
                rows = rows[rows.tags != "T"]
                rows = rows[rows.tags.str.contains(NODE_TAGS)]
                tagged.update(zip(rows.node, rows.tags))
        for node, text in sorted(tagged.items()):
            self._read_obstacle(node, _tags(text))

    def _locate(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Returns the rows that are valid nodes of ways."""
        rows = rows.assign(node=self.nodes(rows.id.to_numpy()))
        rows = rows[(rows.node != NONE) & (rows.lat.abs() <= 90) & (rows.lon.abs() <= 180)]
        self.lat[rows.node], self.lon[rows.node] = rows.lat, rows.lon
        return rows

    def _read_obstacle(self, node: int, tags: Tags) -> None:
        self.delays[:, node] = osm_speeds.delays(tags)
        if "barrier" in tags:
            self._account.dropped.update(f"barriers' {r}" for r in osm_tags.ignored_rules(tags))
            passage = osm_tags.barrier_passage(tags, self._profile)
            if passage != osm_tags.FREE_PASSAGE:
                self.barriers[node] = passage


def _tags(text: str) -> Tags:
    """From OPL's field of tags, in which a character may stand as its number: %20%."""
    def unescaped(part: str) -> str:
        return re.sub("%([0-9a-f]+)%", lambda code: chr(int(code[1], 16)), part)

    pairs = (tag.partition("=") for tag in text[1:].split(","))
    return osm_conditions.resolve({key: unescaped(value) if "%" in value else value
                                   for key, _, value in pairs})
