"""Every way of searching writes the same decisions, in a small and busy town full of ties."""
from harness import DEMO, SimTest, parse_json

SEARCHES = ["dijkstra", "individual", "collective"]
VARIANTS = [["--method", method] for method in ("labels", "karri", "loud")]
VARIANTS += [[flag, search] for flag in ("--pals", "--dals") for search in SEARCHES]
VARIANTS += [["--buckets", order] for order in ("sorted", "unsorted")]
VARIANTS += [["--bundle", size, "--pals", search, "--dals", search]
             for size in (1, 8, 16, 32, 64) for search in SEARCHES]


class MethodTest(SimTest):
    def setUp(self):
        super().setUp()
        self.write_town()

    def decide(self, *flags):
        self.simulate(*flags)
        return self.text("decisions.csv")

    def test_all_variants_agree(self):
        expected = self.decide()
        self.assertGreater(self.summary()["shared_share"], 0.3)
        for kernels in {"scalar", self.summary()["kernels"]}:
            for flags in VARIANTS:
                with self.subTest(flags=flags, kernels=kernels):
                    self.assertEqual(self.decide("--kernels", kernels, *flags), expected)
                    method = flags[1] if flags[0] == "--method" else "karri"
                    summary = self.summary()
                    self.assertEqual((summary["method"], summary["kernels"]), (method, kernels))

    def test_threads_and_a_cache_of_another_method_change_nothing(self):
        expected = self.decide("--threads", 1)
        for order in ("labels", "karri"), ("karri", "labels"):
            for method in order:
                self.assertEqual(self.decide("--method", method, "--cache", order[0]), expected)

    def test_batches_and_threads_change_no_output(self):
        def tables(*flags):
            self.simulate(*flags)
            return [self.text(f"{name}.csv") for name in ("decisions", "trips", "legs", "vehicles")]

        expected = tables("--batch", 1, "--threads", 1)
        for batch, threads in (7, 1), (7, 3), (1000, 8), (128, 256):
            with self.subTest(batch=batch, threads=threads):
                self.assertEqual(tables("--batch", batch, "--threads", threads), expected)

    def test_the_routes_of_a_long_day_follow_its_legs_on_any_threads(self):
        def routes(threads):
            self.simulate("--geojson", "--threads", threads, source=DEMO)
            return self.text("routes.geojson")

        expected = routes(1)
        self.assertTrue(routes(3) == expected)
        places = {node["id"]: [float(node["lon"]), float(node["lat"])]
                  for node in self.table(DEMO / "nodes.csv")}
        lines = [line["geometry"]["coordinates"] for line in parse_json(expected)["features"]]
        self.assertGreater(len(lines), 10000)
        ends = [(places[leg["from"]], places[leg["to"]]) for leg in self.table("legs.csv")]
        self.assertTrue([(line[0], line[-1]) for line in lines] == ends)

    def test_profile_adds_up_and_changes_nothing(self):
        for method in "labels", "karri":
            expected = self.decide("--method", method)
            table = self.simulate("--method", method, "--profile").stdout.split("\n\n")[0]
            self.assertEqual(self.text("decisions.csv"), expected)
            *phases, total = [line.rsplit(None, 4) for line in table.splitlines()[1:]]
            self.assertEqual(total[0], "total")
            self.assertGreater(float(total[4]), 0)
            for column in range(1, 5):
                self.assertAlmostEqual(sum(float(phase[column]) for phase in phases),
                                       float(total[column]), delta=0.05 * (len(phases) + 1))
