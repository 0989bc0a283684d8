"""--rebalance and --improve: they help, they see no future, and the outputs tell what they did."""
import csv
import random

from harness import REQUESTS, VEHICLES, SimTest

SIDE = 14
BOTH = ["--rebalance", "--improve", 10]
DOOR_TO_DOOR = ["--radius", 0, "--no-walk", "--strict"]


class PolicyTest(SimTest):
    def setUp(self):
        super().setUp()
        self.write_town(SIDE)
        self.dice = random.Random(2)
        self.write("vehicles.csv", [VEHICLES[0], *([k, k * 13, 4, 0, 50000] for k in range(15))])

    def write_demand(self, times, origins=range(SIDE * SIDE)):
        """`times` has each request's time and its `earliest`."""
        self.write("requests.csv", [REQUESTS[0] + ["earliest"], *(
            [k, time, self.dice.choice(origins), self.dice.randrange(SIDE * SIDE), 1, earliest]
            for k, (time, earliest) in enumerate(times))])

    def write_mixed_demand(self):
        self.write_demand((40 * k, 40 * k + self.dice.choice([0, 900, 5000])) for k in range(200))

    def tables(self, *flags):
        self.simulate(*flags)
        return [self.text(f"{name}.csv") for name in ("decisions", "trips", "legs")]

    def test_improving_a_booked_day_drives_less_and_keeps_the_decisions(self):
        self.write_demand((0, self.dice.randrange(20000, 23000)) for _ in range(80))
        flags = [*DOOR_TO_DOOR, "--trip-weight", 0]
        plain, hours = self.tables(*flags), self.summary()["vehicle_hours"]
        improved = self.tables(*flags, "--improve", 20)
        self.assertEqual(improved[0], plain[0])
        self.assertLess(self.summary()["vehicle_hours"], hours)
        self.assertNotEqual(self.column("trips.csv", "vehicle"),
                            self.column("decisions.csv", "vehicle"))
        self.assertEqual(self.tables(*flags, "--improve", 20), improved)
        self.assertNotEqual(self.tables(*flags, "--improve", 20, "--seed", 2), improved)

    def test_rebalancing_serves_more_and_counts_its_moves_apart(self):
        self.write_demand(((120 * k, "") for k in range(150)), origins=[0, 1, SIDE, SIDE + 1])
        flags = [*DOOR_TO_DOOR, "--max-wait", 150, "--beta", 600]
        self.simulate(*flags)
        plain = self.summary()
        self.assertIn("Moves", self.simulate(*flags, "--rebalance").stdout)
        moved = self.summary()
        self.assertGreater(moved["rides"], plain["rides"])
        self.assertEqual(plain["move_km"], 0)
        self.assertTrue(0 < moved["move_km"] < moved["empty_km"])
        moves = [leg for leg in self.table("legs.csv") if leg["purpose"] == "move"]
        self.assertEqual({leg["riders"] for leg in moves}, {"0"})
        self.assertEqual(len(moves), moved["moves"])
        seconds = sum(float(leg["arrival"]) - float(leg["departure"]) for leg in moves)
        self.assertAlmostEqual(seconds, 3600 * moved["move_hours"], delta=1)

    def test_neither_sees_a_later_request_nor_the_batches(self):
        self.write_mixed_demand()
        whole = self.tables(*BOTH)
        self.assertNotEqual(whole[0], self.tables()[0])
        self.assertEqual(self.tables(*BOTH, "--batch", 3, "--threads", 1), whole)
        for first in 1, 77, 199:
            self.assertEqual(self.tables(*BOTH, "--first", first)[0].splitlines(),
                             whole[0].splitlines()[:first + 1])

    def test_legs_join_up_and_pass_each_riders_stops(self):
        self.write_mixed_demand()
        self.simulate(*BOTH)
        with open(self.folder / "vehicles.csv", newline="") as file:
            last = {row["id"]: (row["node"], 0.0) for row in csv.DictReader(file)}
        departures, arrivals = set(), set()
        for leg in self.table("legs.csv"):
            node, time = last[leg["vehicle"]]
            self.assertEqual(leg["from"], node)
            self.assertGreaterEqual(float(leg["departure"]), time)
            last[leg["vehicle"]] = leg["to"], float(leg["arrival"])
            departures.add((leg["vehicle"], leg["from"]))
            arrivals.add((leg["vehicle"], leg["to"], leg["arrival"]))
        rides = [trip for trip in self.table("trips.csv") if trip["outcome"] == "ride"]
        self.assertGreater(len(rides), 100)
        for trip in rides:
            self.assertIn((trip["vehicle"], trip["pickup"]), departures)
            self.assertIn((trip["vehicle"], trip["dropoff"], trip["dropoff_time"]), arrivals)

    def test_years_between_two_requests_take_no_time(self):
        self.write("vehicles.csv", [VEHICLES[0], ["v1", 0, 4, 0, 10 ** 11]])
        self.write_demand([(0, ""), (9 * 10 ** 8, "")])
        self.simulate(*BOTH, "--no-walk")
        self.assertEqual(self.summary()["rides"], 2)
