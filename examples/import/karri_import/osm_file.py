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
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Iterator, NamedTuple

import numpy as np
import osmium
import pandas as pd

from . import osm_conditions, osm_speeds, osm_tags
from .account import Account, progress
from .arrays import Array, ranks
from .network import NONE
from .osm_tags import Passage, Profile, Tags, Use
from .values import Refusal

OPL = "opl,add_metadata=version,locations_on_ways=true"  # the version brings the mark of deletion
BLOCK = 1 << 19  # bytes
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
        self._kinds: dict[str, int] = {}  # a number for each set of tags that matter
        self._locations_on_ways: list[pd.DataFrame] = []
        ways, members = self._read_ways_and_relations()
        ways = ways.drop_duplicates("id", keep="last").sort_values("id")
        ways = ways.assign(use=self._judge(ways.kind))
        ways = ways[(ways.use != NONE) & (ways.nodes > 0)]
        self.way_ids, self.way_sizes = ways.id.to_numpy(), ways.nodes.to_numpy()
        self.way_uses = ways.use.to_numpy(np.int32)

        # The nodes of all ways, one way after the other. A node outside the extract is at NaN.
        members = members[np.repeat(ways.start.to_numpy(), self.way_sizes) + ranks(self.way_sizes)]
        self.node_ids = np.unique(members)
        self.members = np.searchsorted(self.node_ids, members).astype(np.int32)
        del ways, members
        self.lat, self.lon = np.full((2, len(self.node_ids)), np.nan)
        self.delays = np.zeros((2, len(self.node_ids)), np.float32)  # forward and backward
        while self._locations_on_ways:
            self._locate(self._locations_on_ways.pop(0))
        self._read_nodes()
        if len(self.way_ids) and np.isnan(self.lat).all():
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

    def _read_ways_and_relations(self) -> tuple[pd.DataFrame, Array]:
        """The ways that may matter, and the ids of their nodes. A way has its id, its kind, how
        many nodes it has, and where those start."""
        progress(f"Reading the ways of {self._path.name}")
        ways, members, relations = [np.zeros((0, 3), np.int64)], [np.zeros(0, np.int64)], {}
        kinds = osmium.osm.osm_entity_bits(int(osmium.osm.WAY) | int(osmium.osm.RELATION))
        with self._as_opl(kinds) as file:
            while lines := file.readlines(BLOCK):
                found, references = [], []
                for line in lines:
                    if "highway=" in line or "route=" in line or "type=restriction" in line:
                        name, _, state, tags, nodes = line[:-1].split(" ")
                        if state == "dV" and name[0] == "r":
                            relations[int(name[1:])] = tags, nodes
                        elif state == "dV":
                            found.append((int(name[1:]), self._kind(tags), nodes.count("n")))
                            references += [nodes[1:]] if nodes != "N" else []
                ways.append(np.array(found, np.int64).reshape(-1, 3))
                members.append(self._read_references(",".join(references)))
        self._read_relations(relations)
        frame = pd.DataFrame(np.concatenate(ways), columns=["id", "kind", "nodes"])
        return frame.assign(start=frame.nodes.cumsum() - frame.nodes), np.concatenate(members)

    def _kind(self, tags: str) -> int:
        return self._kinds.setdefault("T" + ",".join(WAY_TAGS.findall(tags)), len(self._kinds))

    def _read_references(self, text: str) -> Array:
        """The ids in "n7xy,n9xy". Overpass's `out geom` and PBF's LocationsOnWays put coordinates
        after x and y."""
        text = text.replace("xy", "")
        if "x" not in text:
            return np.fromstring(text.replace("n", ""), np.int64, sep=",")
        if "n0x" in text:
            raise Refusal(f"{self._path}: its ways have coordinates but no node ids, so nothing "
                          "says where they meet; from Overpass, use 'out geom'")
        rows = pd.read_csv(io.StringIO(text.translate(str.maketrans("xy,", "  \n", "n"))),
                           sep=" ", names=["id", "lon", "lat"])
        self._locations_on_ways.append(rows)
        return np.asarray(rows.id, np.int64)

    def _judge(self, kinds: pd.Series) -> Array:
        """Each way's use, or NONE. Many ways differ only in their names, so each kind is judged
        once."""
        codes, distinct = pd.factorize(kinds)
        texts = list(self._kinds)
        numbers: dict[Use | None, int] = {None: NONE}
        uses = [numbers.setdefault(self._use(_tags(texts[kind]), count), len(numbers) - 1)
                for kind, count in zip(distinct, np.bincount(codes).tolist())]
        self.uses = [use for use in numbers if use]
        return np.asarray(np.array(uses, int)[codes])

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

    def _read_relations(self, relations: dict[int, tuple[str, str]]) -> None:
        for _, (text, members) in sorted(relations.items()):
            tags = _tags(text)
            kind = tags.get("type", "").partition(":")[0]
            if kind == "restriction":
                self.restrictions.append(Relation(tags, [
                    Member(role, member_type, int(name))
                    for member_type, name, role in re.findall(r"(\w)(-?\d+)@([^,]*)", members)]))
            elif kind == "multipolygon" and "highway" in tags:
                self._account.dropped["squares and other highways drawn as multipolygons"] += 1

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
