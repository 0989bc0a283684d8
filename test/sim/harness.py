"""Runs karri-sim in a scratch folder, on a village small enough to work out by hand.

        h           z       h is 50 s from b on foot, and z is 30 s from e
        |           |
    a - b - c - d - e       x is an island

Each stretch of road is 1 km: 100 s by car and 800 s on foot.
"""
import csv
import json
import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SIM = os.environ["KARRI_SIM"]
DEMO = Path(os.environ["KARRI_DEMO"])
LEDGER = ".karri-sim"
OUTPUTS = ["boardings.csv", "decisions.csv", "hexagons.geojson", "legs.csv", "report.html",
           "summary.json", "trips.csv", "vehicles.csv"]

NODES = [["id", "lat", "lon"],
         ["a", 50, 8], ["b", 50, 8.014], ["c", 50, 8.028], ["d", 50, 8.042], ["e", 50, 8.056],
         ["h", 50.0006, 8.014], ["z", 50.0003, 8.056], ["x", 50.01, 8.03]]
STREETS = [[*ends, 100, 800, 1000] for ends in ("ab", "bc", "cd", "de")]
STREETS += [["h", "b", "", 50, 60], ["z", "e", "", 30, 35]]
EDGES = [["from", "to", "drive", "walk", "length"], *STREETS,
         *([to, start, *rest] for start, to, *rest in STREETS)]
VEHICLES = [["id", "node", "capacity", "start", "end"],
            ["v1", "a", 4, 0, 8000], ["v2", "a", 4, 9000, 9900]]
REQUESTS = [["id", "time", "origin", "destination", "riders"],
            ["r1", 0, "h", "z", 1], ["r2", 200, "d", "e", 2], ["r3", 1000, "h", "b", 1],
            ["r4", 1100, "x", "a", 1], ["r5", 2000, "d", "c", 1]]

PAPER = ["--beta", 120, "--max-walk", 604800]  # the model under which the village is worked out


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


def parse_json(text):
    return json.loads(text, parse_constant=refuse_constant)


class SimTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.out = self.folder / "out"
        self.write_village()

    def write(self, name, rows):
        with open(self.folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)

    def write_village(self, names=None):
        """Writes the four files, with the ids in `names` replaced."""
        tables = {"nodes": NODES, "edges": EDGES, "vehicles": VEHICLES, "requests": REQUESTS}
        for table, rows in tables.items():
            self.write(f"{table}.csv", [[(names or {}).get(c, c) for c in row] for row in rows])

    def write_town(self, side=14):
        """A small and busy grid, full of ties."""
        dice = random.Random(1)
        nodes = range(side * side)
        pairs = [(v, v + 1) for v in nodes if (v + 1) % side] + list(zip(nodes, nodes[side:]))
        self.write("nodes.csv", [NODES[0], *([v, v // side / 900, v % side / 900] for v in nodes)])
        self.write("edges.csv", [EDGES[0], *([*ends, dice.choice([10, 20, 30]), 90, ""]
                                             for pair in pairs for ends in (pair, pair[::-1]))])
        self.write("vehicles.csv", [VEHICLES[0], *(
            [k, dice.choice(nodes), 4, 0, dice.choice([1500, 9000])] for k in range(10))])
        self.write("requests.csv", [REQUESTS[0], *(
            [k, 20 * k, *dice.sample(nodes, 2), dice.choice([1, 1, 2])] for k in range(150))])

    def command(self, *flags, without=(), source=Path(), model=PAPER):
        """A later flag wins, so `flags` may replace the usual ones."""
        usual = {"--network": source, "--vehicles": source / "vehicles.csv",
                 "--requests": source / "requests.csv", "--out": "out"}
        if source != Path():
            usual["--breaks"] = "none"
        words = [word for pair in usual.items() if pair[0] not in without for word in pair]
        return [SIM, *map(str, [*words, *([] if "--compare" in flags else model), *flags])]

    def attempt(self, *flags, preexec_fn=None, **options):
        return subprocess.run(self.command(*flags, **options), cwd=self.folder, timeout=300,
                              capture_output=True, text=True, preexec_fn=preexec_fn)

    def simulate(self, *flags, **options):
        result = self.attempt(*flags, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, message, *flags, status=1, **options):
        """The run ends with one line that matches, and has touched no file."""
        before = self.files()
        result = self.attempt(*flags, **options)
        self.assertEqual((result.returncode, result.stdout), (status, ""), result.stderr)
        self.assertRegex(result.stderr, r"\Akarri-sim: [^\n]*\n\Z")
        self.assertRegex(result.stderr, message)
        self.assertEqual(self.files(), before)

    def text(self, name):
        return (self.out / name).read_text(encoding="utf-8")

    def table(self, name):
        with open(self.out / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def column(self, name, header):
        return [row[header] for row in self.table(name)]

    def summary(self):
        return parse_json(self.text("summary.json"))

    def report_data(self):
        return parse_json(re.search(r'id="data">(.*?)</script>', self.text("report.html"), re.S)[1])
