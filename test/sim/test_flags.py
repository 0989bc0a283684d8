"""The command line: exact values, refusals, help and progress."""
import os
import re
import subprocess
from pathlib import Path

from harness import REQUESTS, SIM, VEHICLES, SimTest

ROOT = Path(__file__).parents[2]


class FlagTest(SimTest):
    def test_times_round_to_tenths_with_halves_up(self):
        for given, time in [("0.35", "100.4"), ("0.349999999999999999999", "100.3"),
                            (".05", "100.1"), ("9.95", "110.0"), ("7.", "107.0"), ("0", "100.0")]:
            with self.subTest(given):
                self.simulate(f"--stop-time={given}")
                self.assertEqual(self.table("decisions.csv")[0]["pickup_time"], time)

    def test_each_flag_of_the_model_reaches_the_cost(self):
        """r1 takes 520 s of the vehicle, waits 160 s, walks 80 s and arrives after 490 s."""
        for flags, cost in [("--trip-weight 0.29", "662.100"),
                            ("--walk-weight 1.150", "1102.000"),
                            ("--max-wait 100 --wait-penalty 2.5", "1160.000"),
                            ("--alpha 1.1 --beta 2 --trip-penalty 3", "1220.000")]:
            with self.subTest(flags):
                self.simulate(*flags.split())
                self.assertEqual(self.table("decisions.csv")[0]["cost"], cost)

    def test_by_default_the_trips_limit_has_room_for_the_wait(self):
        """r2 is 100 s by car, and arrives after 320 s."""
        for flags, reason in ([], ""), (["--max-wait", 220], ""), (["--beta", 149.9], "trip"):
            self.simulate("--strict", *flags, model=[])
            self.assertEqual(self.column("trips.csv", "reason")[1], reason)
        self.simulate("--max-wait", 220, model=[])
        self.assertEqual(self.report_data()["model"]["beta"], 220)

    def test_by_default_no_one_walks_over_half_an_hour(self):
        self.write("vehicles.csv", VEHICLES[:1])
        self.write("requests.csv", [REQUESTS[0], ["r1", 0, "a", "c", 1], ["r2", 0, "a", "d", 1]])
        self.simulate(model=[])
        self.assertEqual(self.column("trips.csv", "trip_s"), ["1600.0", ""])
        self.assertEqual(self.column("trips.csv", "reason"), ["", "no_vehicle"])

    def test_radius_and_no_walk(self):
        for radius, reason in [("49.94", "no_pickup"), ("49.95", "")]:
            self.simulate("--no-walk", "--radius", radius)
            self.assertEqual(self.table("trips.csv")[0]["reason"], reason)

    def test_bad_flags(self):
        for flags, message in [
                ("--radios 3", "unknown flag '--radios'"),
                ("stray", "unknown flag 'stray'"),
                ("--radius", "--radius needs a value"),
                ("--radius --no-walk", "--radius needs a value"),
                ("--out=", "--out needs a value"),
                ("--no-walk=1", "--no-walk takes no value"),
                ("--radius 3m", "--radius: '3m' is not a number"),
                ("--radius nan", "not a number"),
                ("--radius .", "not a number"),
                ("--radius -1", "--radius: -1 is negative"),
                ("--radius 86400.05", "not between 0 and 86400"),
                ("--beta " + "9" * 40, "not between 0 and 604800"),
                ("--alpha 0.99", "not between 1 and 1000"),
                ("--trip-weight 0.125", "not a multiple of 0.01"),
                ("--first 1.5", "not a whole number"),
                ("--threads 257", "not between 1 and 256"),
                ("--max 3", "unknown flag '--max'"),
                ("-radius 3", "unknown flag '-radius'"),
                ("-- stray", "unknown flag 'stray'"),
                ("--max-snap 0", "not between 0.1 and"),
                ("--method fast", "not one of labels, karri, loud"),
                ("--bundle 4", "not one of 1, 8, 16, 32, 64"),
                ("--method loud --bundle 8", "--bundle refines --method karri.*fixed"),
                ("--pals dijkstra --method labels", "--pals refines --method karri"),
                ("--fleet 3", "cannot go with --vehicles"),
                ("--capacity 3", "--capacity is for --fleet"),
                ("--room pram=1", "--room is for --fleet"),
                ("--target-wait 300", "--target-wait is for --fleet auto"),
                ("--target-served 95", "not between 0.001 and 1"),
                ("--target-served 0.9995", "not a multiple of 0.001"),
                ("--compare one", "--compare needs the folders of two or more runs"),
                ("--compare one two", "--compare .* cannot go with --requests"),
                ("--rebalance-effort 0", "not between 0.01 and 100"),
                ("--improve 0.5", "not a whole number"),
                ("--batch 0", "not between 1 and")]:
            with self.subTest(flags):
                self.assert_refused(message, *flags.split(), status=2)

    def test_missing_flags(self):
        for flag in "--network", "--vehicles", "--requests", "--out":
            self.assert_refused(f"{flag} .* is missing", without=[flag], status=2)

    def test_version(self):
        self.assertRegex(self.simulate("--version").stdout, r"\Akarri-sim \d+\.\d+\.\d+\n\Z")
        self.assertFalse(self.out.exists())

    def test_help_and_manuals_name_every_flag(self):
        source = (ROOT / "examples/sim/settings.c").read_text()
        flags = {f"--{name}" for name in re.findall(r'{"([a-z-]+)", [A-Z_]+, [A-Z]', source)}
        self.assertGreater(len(flags), 25)
        for text in (self.simulate("--help").stdout, (ROOT / "docs/simulator.md").read_text(),
                     Path(SIM).with_name("karri-sim.1").read_text().replace("\\-", "-")):
            self.assertEqual(set(re.findall(r"--[a-z][a-z-]*", text)), flags)

    def test_progress_shows_on_a_terminal(self):
        screen, terminal = os.openpty()
        with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as stderr:
            subprocess.run(self.command(), cwd=self.folder, stdout=subprocess.DEVNULL,
                           stderr=stderr, check=True)
            self.assertIn(b"Dispatching", shown.read(4096))
