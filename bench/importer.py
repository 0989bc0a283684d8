"""Measures karri-import, and another checkout's beside it, and prints a table in Markdown.

    python3 bench/importer.py --against OLD --map porto.osm.pbf --matsim DIR REQUESTS --growth

A time is the least of several runs' seconds of CPU, with the system's, so a busy machine changes
it little. Memory is the peak resident size.
"""

import argparse
import csv
import gzip
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator, Sequence

SCRIPT = Path("examples/import/karri-import")
GROWTH = 125_000, 500_000, 2_000_000  # nodes
STEPS = 3  # of a street between two junctions of a made-up map, each about 30 m

Command = Sequence[object]


def map_objects(side: int) -> Iterator[str]:
    """In libosmium's OPL: a grid of so many junctions a side, with winding streets. Some have
    signals or a barrier, some are one-way or closed to through traffic, and some turns banned."""
    def node(row: int, column: int) -> int:
        return row * side * STEPS + column + 1

    last = (side - 1) * STEPS
    for row in range(last + 1):
        for column in range(0, last + 1, STEPS if row % STEPS else 1):
            name = node(row, column)
            tags = {0: "highway=traffic_signals", 1: "barrier=bollard"}.get(name % 499, "")
            yield (f"n{name} T{tags} x{8 + column * 4e-4 + math.sin(name) * 1e-4:.7f} "
                   f"y{50 + row * 3e-4 + math.cos(name) * 1e-4:.7f}\n")
    kinds = {0: "residential,access=destination", 1: "residential,oneway=yes", 2: "footway"}
    for junction in range(side * side):
        row, column = (STEPS * each for each in divmod(junction, side))
        for way, north in (2 * junction + 1, 0), (2 * junction + 2, 1):
            if (row if north else column) < last:
                nodes = (node(row + step * north, column + step * (1 - north))
                         for step in range(STEPS + 1))
                yield (f"w{way} Thighway={kinds.get(way % 61, 'residential')},name=Street{way} "
                       f"Nn{',n'.join(map(str, nodes))}\n")
    for junction in range(0, side * (side - 1) - 1, 211):
        row, column = (STEPS * each for each in divmod(junction + 1, side))
        yield (f"r{junction + 1} Ttype=restriction,restriction=no_left_turn "
               f"Mw{2 * junction + 1}@from,n{node(row, column)}@via,w{2 * junction + 4}@to\n")


def write_map(nodes: int, folder: Path) -> Command:
    text, packed = folder / "map.opl", folder / f"{nodes}.osm.pbf"
    with open(text, "w") as file:
        file.writelines(map_objects(math.isqrt(nodes // (2 * STEPS - 1))))
    # In a process of its own, since a child's peak memory starts at its parent's.
    subprocess.run([sys.executable, "-c", "import osmium, sys\n"
                    "writer = osmium.WriteHandler(sys.argv[2])\n"
                    "osmium.apply(osmium.io.Reader(sys.argv[1]), writer)\n"
                    "writer.close()", text, packed], check=True)
    return "osm", packed


def rows_of(path: Path) -> Iterator[dict[str, str]]:
    with open(path, newline="") as file:
        yield from csv.DictReader(file)


def write_matsim(network: Path, requests: Path, folder: Path) -> Command:
    """A scenario of libkarri's, with plain ids and times in seconds, as MATSim would have it."""
    link_to = {}
    with gzip.open(folder / "network.xml.gz", "wt", 1) as file:
        file.write("<network><nodes>\n")
        file.writelines(f'<node id="{row["id"]}" x="{row["lon"]}" y="{row["lat"]}"/>\n'
                        for row in rows_of(network / "nodes.csv"))
        file.write("</nodes><links>\n")
        for link, row in enumerate(rows_of(network / "edges.csv")):
            if row["drive"]:
                link_to[row["to"]] = link
                speed = max(float(row["length"]), 1) / max(float(row["drive"]), 0.1)
                file.write(f'<link id="{link}" from="{row["from"]}" to="{row["to"]}" '
                           f'length="{row["length"]}" freespeed="{speed:.1f}" capacity="600" '
                           'permlanes="1" modes="car"><attributes><attribute name="type" '
                           'class="java.lang.String">residential</attribute></attributes></link>\n')
        file.write("</links></network>\n")
    with gzip.open(folder / "plans.xml.gz", "wt", 1) as file:
        file.write("<population>\n")
        file.writelines(
            f'<person id="{row["id"]}"><plan selected="yes"><activity type="home" '
            f'link="{link_to[row["origin"]]}" end_time="{row["time"]}"/><leg mode="drt"/>'
            f'<activity type="work" link="{link_to[row["destination"]]}"/></plan></person>\n'
            for row in rows_of(requests))
        file.write("</population>\n")
    return ("matsim", "--network", folder / "network.xml.gz", "--plans", folder / "plans.xml.gz",
            "--crs", "WGS84")


def measure(checkout: Path, command: Command, runs: int) -> tuple[float, float]:
    """Seconds and megabytes."""
    found = []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as out:
            child = subprocess.Popen([sys.executable, checkout / SCRIPT, *map(str, command), out],
                                     stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
        if status:
            sys.exit(f"{checkout / SCRIPT} failed")
        found.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(found)


def cases(arguments: argparse.Namespace, folder: Path) -> Iterator[tuple[str, Command, bool]]:
    """Each one's name and command, and whether the other checkout runs it too."""
    for path in arguments.map:
        yield path.name, ("osm", path), True
    if arguments.matsim:
        network, requests = arguments.matsim
        yield f"{network.name} as MATSim's files", write_matsim(network, requests, folder), True
    for nodes in GROWTH if arguments.growth else ():
        yield f"A made-up map of {nodes:,} nodes", write_map(nodes, folder), False
    for network, day, feed in arguments.gtfs:
        yield f"GTFS {Path(feed).name}", ("gtfs", "--network", network, "--date", day, feed), False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--against", metavar="CHECKOUT", type=Path)
    parser.add_argument("--map", type=Path, nargs="+", default=[], help="OpenStreetMap extracts")
    parser.add_argument("--matsim", metavar=("NETWORK", "REQUESTS"), type=Path, nargs=2,
                        help="a scenario to write as MATSim's files, and import")
    parser.add_argument("--growth", action="store_true", help="made-up maps of growing size")
    parser.add_argument("--gtfs", metavar=("NETWORK", "DATE", "FEED"), nargs=3, action="append",
                        default=[])
    parser.add_argument("--runs", type=int, default=1)
    arguments = parser.parse_args()
    print("| Input | Seconds | MB | Times as fast as the other | Share of its memory |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, command, compared in cases(arguments, Path(folder)):
            seconds, memory = measure(Path(__file__).resolve().parents[1], command, arguments.runs)
            ratios = "|"
            if compared and arguments.against:
                other = measure(arguments.against, command, arguments.runs)
                ratios = f"{other[0] / seconds:.1f} | {memory / other[1]:.0%}"
            print(f"| {name} | {seconds:.1f} | {memory:.0f} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
