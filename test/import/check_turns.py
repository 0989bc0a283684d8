#!/usr/bin/env python3
"""Checks an import's split junctions against a plain search on the line graph.

usage: check_turns.py MAP.osm[.gz] PLAIN_DIR SPLIT_DIR PAIRS

PLAIN_DIR is the map imported with --no-turn-restrictions, and SPLIT_DIR without that flag. This
shares no code with the importer: it reads the restrictions from the XML itself, and finds their
edges by geometry. It knows only restrictions via a node, in a map with no destination-only street.

The import charges for turning round only near a ban. So a drive must take no less than with free
turning, and no more than with a charge everywhere.
"""
import csv
import gzip
import heapq
import math
import random
import sys
from collections import defaultdict, namedtuple
from pathlib import Path
from xml.etree import ElementTree

Edge = namedtuple("Edge", "tail head tenths metres")
METRES_A_DEGREE = 111195.08
TURNING_ROUND = 200  # tenths


def metres(a, b):
    east = (a[1] - b[1]) * math.cos(math.radians((a[0] + b[0]) / 2))
    return math.hypot(a[0] - b[0], east) * METRES_A_DEGREE


class Network:
    def __init__(self, folder):
        with open(Path(folder, "nodes.csv")) as file:
            self.places = {row["id"]: (float(row["lat"]), float(row["lon"]))
                           for row in csv.DictReader(file)}
        with open(Path(folder, "edges.csv")) as file:
            self.edges = [Edge(row["from"], row["to"], round(10 * float(row["drive"])),
                               float(row["length"]))
                          for row in csv.DictReader(file) if row["drive"]]
        self.leaving, self.arriving = defaultdict(list), defaultdict(list)
        for edge in self.edges:
            self.leaving[edge.tail].append(edge)
            self.arriving[edge.head].append(edge)


class Map:
    def __init__(self, path):
        with (gzip.open if path.endswith(".gz") else open)(path, "rb") as file:
            root = ElementTree.parse(file).getroot()
        self.places = {node.get("id"): (float(node.get("lat")), float(node.get("lon")))
                       for node in root.iter("node")}
        self.ways = {way.get("id"): [node.get("ref") for node in way.iter("nd")]
                     for way in root.iter("way") if "highway" in tags(way)}
        self.one_way = {way.get("id") for way in root.iter("way")
                        if tags(way).get("oneway") == "yes"}
        self.restrictions = [relation for relation in root.iter("relation")
                             if tags(relation).get("type") == "restriction"]

    def street(self, way, via):
        """The points from `via` along a way that ends there, and along any that continue it."""
        nodes, used = [via], set()
        while way is not None:
            used.add(way)
            part = self.ways[way]
            nodes += (part if part[0] == nodes[-1] else part[::-1])[1:]
            onward = [name for name, other in self.ways.items()
                      if name not in used and nodes[-1] in (other[0], other[-1])]
            way = onward[0] if len(onward) == 1 else None
        return [self.places[node] for node in nodes if node in self.places]


def tags(element):
    return {tag.get("k"): tag.get("v") for tag in element.iter("tag")}


def lies_along(street, place, length):
    """Whether `place` is the point that far along the street."""
    for a, b in zip(street, street[1:]):
        step = metres(a, b)
        if length <= step + 0.1:
            return max(abs(metres(a, place) - length), abs(metres(place, b) + length - step)) < 0.5
        length -= step
    return False


def banned_turns(osm, plain):
    """Pairs of edges, and how many restrictions ban any."""
    banned, binding = set(), 0
    for relation in osm.restrictions:
        members = {member.get("role"): member for member in relation.iter("member")}
        if members["via"].get("type") != "node":
            sys.exit("check_turns: cannot check a restriction via a way")
        source, via, target = (members[role].get("ref") for role in ("from", "via", "to"))
        if source not in osm.ways or target not in osm.ways:
            continue
        if target in osm.one_way and osm.ways[target][0] != via:
            continue  # a mapper's slip: it sends vehicles the wrong way
        into, out_of = osm.street(source, via), osm.street(target, via)
        only = tags(relation)["restriction"].startswith("only_")
        turns = {(first, second) for first in plain.arriving[via] for second in plain.leaving[via]
                 if lies_along(into, plain.places[first.tail], first.metres)
                 and lies_along(out_of, plain.places[second.head], second.metres) != only}
        banned |= turns
        binding += bool(turns)
    return banned, binding


def search(first_edges, next_edges, turning_round=0):
    """The time at the end of each edge that can be reached, and the edge before it."""
    reached = {}
    queue = [(edge.tenths, edge, ()) for edge in first_edges]
    heapq.heapify(queue)
    while queue:
        time, edge, before = heapq.heappop(queue)
        if edge not in reached:
            reached[edge] = time, before
            for onward in next_edges(edge):
                if onward not in reached:
                    extra = turning_round * (onward.head == edge.tail)
                    heapq.heappush(queue, (time + onward.tenths + extra, onward, edge))
    return reached


def line_graph(plain, banned):
    """The legal turns among the largest set of edges that can all be driven to from each other."""
    onward = {a: [b for b in plain.leaving[a.head] if (a, b) not in banned] for a in plain.edges}
    back = {b: [a for a in plain.arriving[b.tail] if (a, b) not in banned] for b in plain.edges}
    for edge in plain.edges:
        main = search([edge], onward.get).keys() & search([edge], back.get).keys()
        if 2 * len(main) > len(plain.edges):
            return {a: [b for b in onward[a] if b in main] for a in main}
    sys.exit("check_turns: the bans leave no main roads")


def fastest(reached, last_edges):
    return min((reached[edge][0], edge) for edge in last_edges if edge in reached)


class Checker:
    def __init__(self, plain, split, banned):
        self.plain, self.split, self.banned = plain, split, banned
        self.turns = line_graph(plain, banned)
        self.copies = defaultdict(list)
        for node in split.leaving:
            self.copies[self.junction(node)].append(node)

    def junction(self, node):
        return node if node in self.plain.places else node.rpartition("~")[0]

    def drives(self, starts):
        first = [edge for node in starts for edge in self.split.leaving[node]]
        return search(first, lambda edge: self.split.leaving[edge.head])

    def takes_banned_turn(self, reached, edge):
        path = []
        while edge:
            path.append(edge._replace(tail=self.junction(edge.tail), head=self.junction(edge.head)))
            edge = reached[edge][1]
        path = [edge for edge in path if edge.tail != edge.head]  # which is turning round
        return not self.banned.isdisjoint(zip(path[1:], path))

    def outcomes(self, origin, destinations):
        """Riders board and alight at any copy of a junction. A depot is the id itself."""
        first = [edge for edge in self.plain.leaving[origin] if edge in self.turns]
        bounds = [search(first, self.turns.get, charge) for charge in (0, TURNING_ROUND)]
        free = search(self.plain.leaving[origin], lambda edge: self.plain.leaving[edge.head])
        from_any, from_id = self.drives(self.copies[origin]), self.drives([origin])
        for destination in destinations:
            time, last = fastest(from_any, [edge for node in self.copies[destination]
                                            for edge in self.split.arriving[node]])
            _, to_id = fastest(from_id, self.split.arriving[destination])
            least, most = (fastest(each, self.plain.arriving[destination])[0] for each in bounds)
            if self.takes_banned_turn(from_any, last) or self.takes_banned_turn(from_id, to_id):
                yield "take a banned turn"
            elif not least <= time <= most:
                yield "differ from the line graph"
            elif time > fastest(free, self.plain.arriving[destination])[0]:
                yield "are right, and longer for a ban"
            else:
                yield "are right"


def main(map_path, plain_folder, split_folder, pairs):
    osm, plain = Map(map_path), Network(plain_folder)
    banned, binding = banned_turns(osm, plain)
    checker = Checker(plain, Network(split_folder), banned)
    nodes = sorted({edge.tail for edge in checker.turns})
    if not checker.copies.keys() >= set(nodes):
        sys.exit("check_turns: the import lacks roads that the line graph has")
    rng, destinations = random.Random(1), defaultdict(list)
    for _ in range(int(pairs)):
        origin, destination = rng.sample(nodes, 2)
        destinations[origin].append(destination)
    tally = defaultdict(int)
    for origin in destinations:
        for outcome in checker.outcomes(origin, destinations[origin]):
            tally[outcome] += 1
    print(f"{len(osm.restrictions)} restrictions, of which {binding} ban {len(banned)} turns on "
          "the main roads. Paths:", "; ".join(f"{tally[kind]} {kind}" for kind in sorted(tally)))
    return set(tally) != {"are right", "are right, and longer for a ban"}


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 5 else __doc__)
