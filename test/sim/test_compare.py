"""karri-sim --compare: the data of its page, and the folders that it refuses.

run-1.0.0/ is the village's day as release 1.0.0 wrote it, with the page cut down to its data.
Never regenerate it.
"""
import csv
import re
import shutil
from pathlib import Path

from harness import EDGES, REQUESTS, VEHICLES, SimTest, parse_json

OLD_RUN = Path(__file__).parent / "run-1.0.0"
ONLY_OUT = {"without": ["--network", "--vehicles", "--requests"]}


class CompareTest(SimTest):
    def setUp(self):
        super().setUp()
        self.simulate("--out", "base")

    def compare(self, *folders):
        self.said = self.simulate("--compare", *folders, **ONLY_OUT)
        self.data = parse_json(re.search(r'id="data">(.*?)</script>', self.text("compare.html"),
                                         re.S)[1])
        return self.data["runs"]

    def altered(self, name, change):
        """Makes the folder "copy" of the base case, with one file changed."""
        shutil.copytree(self.folder / "base", self.folder / "copy", dirs_exist_ok=True)
        path = self.folder / "copy" / name
        path.write_bytes(change(path.read_bytes()))
        return "copy"

    def test_the_curves_are_the_villages(self):
        self.simulate("--strict", "--out", "strict")
        base, strict = self.compare("base", "strict/")
        self.assertEqual(self.said.stdout, "Report    out/compare.html\n")
        self.assertEqual(sorted(path.name for path in self.out.glob("[!.]*")),
                         ["compare.html", "runs.csv"])
        self.assertEqual((strict["name"], strict["sameDemand"]), ("strict", 1))
        self.assertEqual(base["periods"], [{"start": 0, "rides": 3, "booked": 0, "walks": 1,
                                            "transit": 0, "rejected": 1, "mean": 180, "p95": 220}])
        self.assertEqual(base["waits"], [160] * 66 + [220] * 34)
        self.assertEqual(max(base["carrying"]), 1)  # though it holds two requests at once
        self.assertEqual((strict["periods"][0]["rejected"], strict["model"]["strict"]), (2, 1))

    def test_a_run_of_1_0_0_gives_the_same_curves(self):
        old, new = self.compare(OLD_RUN, "base")
        self.assertEqual((old["summary"]["version"], old["model"]["radius"]), ("1.0.0", 300))
        for key in "periods", "waits", "carrying", "sameDemand":
            self.assertEqual(old[key], new[key])
        self.assertEqual(self.said.stderr, "")

    def test_the_same_requests_are_known_though_they_go_to_other_nodes(self):
        origins = []
        for out, radius, lat in ("door", 0, 50.0007), ("stops", 300, 50.0007), ("other", 300, 50):
            self.write("requests.csv", [[*REQUESTS[0], "origin_lat", "origin_lon"],
                                        ["r1", 0, "", "e", 1, lat, 8.014]])
            self.simulate("--radius", radius)
            origins += self.column("trips.csv", "origin")
            self.out.rename(self.folder / out)
        self.assertEqual(origins, ["b", "h", "b"])
        self.assertEqual([run["sameDemand"] for run in self.compare("stops", "door", "other")],
                         [1, 1, 0])

    def groups(self, runs):
        for out, flags in runs.items():
            self.simulate("--out", out, *flags.split())
        return [(run["group"], run["groupName"]) for run in self.compare(*runs)]

    def test_runs_that_differ_only_by_seed_are_a_group(self):
        self.assertEqual(
            self.groups({"soft-1": "--seed 1", "hard_10": "--seed 10 --strict",
                         "soft-2": "--seed 2 --threads 1 --profile --method karri --radius 300",
                         "hard_11": "--strict --seed 11", "again": "--seed 2",
                         "near": "--seed 3 --max-snap 100", "ä": "--seed 3 --first 2",
                         "ö": "--seed 4 --first 2"}),
            [(1, "soft"), (2, "hard"), (1, "soft"), (2, "hard"), (3, "again"), (4, "near"),
             (5, "ä"), (5, "ä")])

    def test_files_count_by_what_they_hold(self):
        for seed, (name, rows) in enumerate([("vehicles", VEHICLES[:2]), ("edges", EDGES[:-1]),
                                             ("requests", REQUESTS[:3])], 2):
            self.write_village()
            self.write(f"{name}.csv", rows)
            self.simulate("--seed", seed, "--out", name)
            self.assertEqual([run["group"] for run in self.compare("base", name)], [1, 2], name)

    def test_a_seed_may_have_requests_of_its_own(self):
        for seed in 1, 2, 3:
            self.write(f"day1-{seed}.csv", REQUESTS[:seed + 1])
        runs = {f"{name}{seed}": f"--requests day1-{seed}.csv --seed {seed} {flags}"
                for name, flags in (("a", ""), ("b", "--strict")) for seed in (1, 2)}
        self.assertEqual(self.groups({**runs, "c": "--requests day1-3.csv --seed 4"}),
                         [(1, "a"), (1, "a"), (2, "b"), (2, "b"), (3, "c")])
        self.assertEqual([run["sameDemand"] for run in self.data["runs"]], [1, 1, 1, 1, 0])

    def test_runs_csv_has_the_settings_and_every_key_of_any_summary(self):
        self.simulate("--out", "=dear", "--price-km", 2, "--radius", 99, "--seed", 7)
        self.compare(OLD_RUN, "=dear")
        self.assertEqual(
            [[row[key] for key in ("run", "group", "radius", "seed", "rides", "cost", "method",
                                   "dispatch_us_p99")] for row in self.table("runs.csv")],
            [["run-1.0.0", "1", "300.0", "", "3", "", "labels", "14.5770"],
             ["'=dear", "2", "99.0", "7", "3", "12.0000", "labels", ""]])

    def test_names_are_as_short_as_tells_them_apart(self):
        for folder in "secret/a/run", "secret/b/run":
            shutil.copytree(self.folder / "base", self.folder / folder)
        runs = self.compare("secret/a/run", self.folder / "secret/b/run", "base", "./base")
        self.assertEqual([run["name"] for run in runs], ["a/run", "b/run", "base", "base"])
        self.assertNotIn("secret", self.text("compare.html"))

    def test_a_run_on_another_day_is_moved_and_marked(self):
        days = 20_000
        now = days * 86400
        self.write("vehicles.csv", [VEHICLES[0], ["v1", "a", 4, now, now + 8000]])
        self.write("requests.csv", [REQUESTS[0], *([r, now + t, *x] for r, t, *x in REQUESTS[1:])])
        self.simulate("--out", "later")
        base, later = self.compare("base", "later")
        self.assertEqual((later["daysMoved"], later["sameDemand"]), (-days, 0))
        self.assertEqual((later["periods"], later["carrying"]), (base["periods"], base["carrying"]))

    def test_awkward_ids_do_not_shift_the_columns(self):
        self.write_village({"r1": 'a,"b"\nc', "v1": "=1;2", "h": '"', "z": "x\r\ny"})
        self.simulate("--out", "odd")
        base, odd = self.compare("base", "odd")
        self.assertEqual((odd["periods"], odd["carrying"]), (base["periods"], base["carrying"]))

    def test_trips_as_a_spreadsheet_saves_them(self):
        with open(self.folder / "base/trips.csv", newline="") as file:
            header, *rows = csv.reader(file)
        for separator, ending in zip(",;\t", ["\r", "\r\n", "\n"]):
            lines = [separator.join(f'"{cell}"' for cell in row[::-1])
                     for row in [header, *reversed(rows)]]
            saved = ending.join([*lines, 3 * separator, ""]).encode("utf-8-sig")
            base, copy = self.compare("base", self.altered("trips.csv", lambda _: saved))
            self.assertEqual(copy, {**base, "name": "copy", "group": 2, "groupName": "copy"})

    def test_a_run_without_its_page_has_no_settings(self):
        cut = self.altered("report.html", lambda page: page[:page.index(b'"periods"')])
        (self.folder / "base/report.html").unlink()
        for run in self.compare("base", cut):
            self.assertEqual((run["model"], run["summary"]["rides"]), (None, 3))
            self.assertIn(f"{run['name']}/report.html: is missing or damaged", self.said.stderr)

    def test_other_folders_are_refused(self):
        for folder, cause in [("nowhere", "nowhere: no such folder"), (".", "has no summary.json"),
                              ("nodes.csv", "nodes.csv: is not a folder")]:
            self.assert_refused(cause, "--compare", "base", folder, **ONLY_OUT)
        self.assert_refused("cannot write", "--compare", "base", "base", "--out", "nodes.csv",
                            **ONLY_OUT)
        (self.folder / "base/trips.csv").unlink()
        self.assert_refused("base: has no trips.csv", "--compare", "base", "base", **ONLY_OUT)
        self.assertFalse(self.out.exists())

    def test_damaged_files_are_refused(self):
        def replaced(old, new):
            return lambda text: text.replace(old, new, 1)

        for name, change, cause in [
                ("summary.json", lambda text: text[:200], "is cut short, or is not JSON"),
                ("summary.json", lambda text: text + b"x", "is not JSON"),
                ("summary.json", lambda _: b"[" * 100_000, "is not JSON"),
                ("summary.json", replaced(b": 5,", b": 05,"), "is not JSON"),
                ("summary.json", lambda _: b'{"tests": 3}', 'no number "requests"'),
                ("summary.json", lambda _: b"[]", 'no number "requests"'),
                ("summary.json", replaced(b'"rides": 3', b'"rides": "3"'), 'no number "rides"'),
                ("summary.json", lambda text: text.decode().encode("utf-16"), "not text in UTF-8"),
                ("trips.csv", lambda _: b"", 'has no column "time"'),
                ("trips.csv", replaced(b"wait_s", b"wait"), 'has no column "wait_s"'),
                ("trips.csv", lambda text: text[:text.index(b"r5")], '"served" is 3 .* and 2 here'),
                ("trips.csv", replaced(b"r2,200.0", b"r2,soon"), 'row 3: time is "soon"'),
                ("trips.csv", replaced(b"r2,200.0", b"r2,1e30"), 'row 3: time is "1e30"'),
                ("trips.csv", replaced(b",walk,", b",ran,"), 'row 4: outcome is "ran"')]:
            with self.subTest(cause=cause):
                self.assert_refused(f"copy/{name}: .*{cause}", "--compare", "base",
                                    self.altered(name, change), **ONLY_OUT)
