"""compare.html in Chromium, at the widths of a desktop and of a phone."""
import shutil
import statistics

from harness import DEMO, REQUESTS, VEHICLES
from pages import PageTest
from test_compare import OLD_RUN, ONLY_OUT
from test_journeys import RAILWAY, write_railway


class ComparePageTest(PageTest):
    page = "compare.html"

    def compare(self, *folders):
        self.simulate("--compare", *folders, **ONLY_OUT)
        self.check_all_widths()
        return {label: cells for label, *cells in self.rows("#figures")}

    def test_each_figure_stands_beside_the_base_case(self):
        self.simulate("--strict", "--out", "strict")
        figures = self.compare(OLD_RUN, "strict")
        self.assertEqual(figures["Served"], ["60%", "40% (−20 points)"])
        self.assertEqual(figures["Walked all the way"], ["20%", "20% (the same)"])
        self.assertEqual(figures["The trip would be too long"], ["0%", "20% (+20 points)"])
        self.assertEqual(figures["Mean wait"], ["3 min", "2.7 min (−0.3 min)"])
        self.assertEqual(self.texts("#differences dt"), ["Network", "Walking", "Limits", "Version"])
        self.assertEqual(self.words("cautions"), "")

    def test_the_kinds_of_journey_are_told_apart(self):
        write_railway(self)
        self.simulate("--out", "base")
        self.simulate(*RAILWAY, "--out", "feeder")
        figures = self.compare("base", "feeder")
        self.assertEqual(figures["Served"], ["20%", "80% (+60 points)"])
        self.assertEqual(figures["Public transport alone"], ["0%", "20% (+20 points)"])
        rows = self.rows("#figures")
        first = [row[0] for row in rows].index("A ride, then public transport")
        self.assertEqual(rows[first + 1:first + 4], [
            ["Mean trip", "–", "8.3 min"], ["Mean changes", "–", "1"],
            ["Mean wait at hubs", "–", "2.3 min"]])
        self.assertEqual(self.browser.evaluate(  # while the first request has its two rides
            "data.runs.map(({carrying}) => Math.max(...carrying.slice(0, 20)))"), [0, 1])
        self.assertIn("Journeys", self.texts("#differences dt"))

    def test_a_run_with_no_rides_has_no_wait(self):
        self.simulate("--out", "base")
        self.write("vehicles.csv", VEHICLES[:1])
        self.simulate("--out", "no vehicles")
        self.write("requests.csv", REQUESTS[:1])
        self.simulate("--out", "nothing")
        (self.folder / "nothing/report.html").unlink()
        figures = self.compare("base", "no vehicles", "nothing")
        self.assertEqual(figures["Served"], ["60%", "0% (−60 points)", "–"])
        self.assertEqual(figures["Mean wait"], ["3 min", "–", "–"])
        self.assertRegex(self.words("cautions"), "requests of run 3 are not.*settings of run 3")
        self.assertEqual(self.compare("nothing", "base")["Served"], ["–", "60%"])
        self.compare("nothing", "nothing")

    def test_many_runs_of_many_days(self):
        for days in range(9):
            self.write("requests.csv", [*REQUESTS, ["late", 4**days * 1000, "a", "e", 1]])
            self.simulate("--fleet", 1, "--out", f"days-{days}", without=["--vehicles"])
        figures = self.compare(*(f"days-{days}" for days in range(9)))
        self.assertEqual(len(figures["Served"]), 9)
        self.assertEqual(len(self.texts("#carrying .line")), 9)

    def test_a_stray_request_does_not_squeeze_the_curves(self):
        times = [0, *range(900 * 86400, 900 * 86400 + 7000, 50)]
        self.write("requests.csv", [REQUESTS[0], *([t, t, "a", "c", 1] for t in times)])
        self.simulate("--fleet", 9, "--out", "base", without=["--vehicles"])
        self.compare("base", "base")
        self.assertIn("stray requests of runs 1 and 2", self.words("cautions"))
        self.assertIn("Requests per hour", self.texts("#demand text"))

    def test_the_demo_with_and_without_breaks_and_moves(self):
        self.simulate("--out", "base", source=DEMO)
        self.simulate("--breaks", DEMO / "breaks.csv", "--rebalance", "--out", "more", source=DEMO)
        figures = self.compare("base", "more")
        for label in "Hours on breaks", "Empty, on moves":
            self.assertRegex(" ".join(figures[label]), r"^0 ([\d,.]+) \(\+\1\)$")
        self.assertIn("Of those booked ahead", figures)
        self.assertEqual(self.texts("#differences dt"), ["Fleet", "Dispatch"])
        self.assertGreater(len(self.texts("#served circle")), 30)
        self.assertEqual(self.browser.evaluate("figures.parentNode.scrollWidth"), 360 - 2 * 16)

    def test_seeds_are_shown_as_their_mean_and_spread(self):
        self.write_town()
        waits = []
        for fleet in 6, 9:
            for seed in 1, 2, 3:
                self.simulate("--fleet", fleet, "--seed", seed, "--price-hour", 30,
                              without=["--vehicles"])
                waits.append(self.summary()["wait_mean_s"] / 60)
                self.out.rename(self.folder / f"fleet{fleet}-{seed}")
        figures = self.compare(*sorted(path.name for path in self.folder.glob("fleet*")))
        self.assertEqual((self.texts("#runs b"), figures["Vehicles"]),
                         (["fleet6", "fleet9"], ["6", "9 (+3)"]))
        self.assertEqual(figures["Mean wait"][0], f"{round(statistics.mean(waits[:3]), 1):g} min ± "
                         f"{round(statistics.stdev(waits[:3]), 1):g} min")
        self.assertRegex(figures["Cost of a ride"][1], r"^\d\.\d\d ± 0\.\d\d \(\+0\.\d\d\)$")
        self.assertEqual(len(self.texts("#carrying .line")), 6)

    def test_runs_on_foot_and_by_bicycle_each_have_their_word(self):
        self.simulate("--out", "foot")
        self.simulate("--out", "wheels", "--access", "bicycle")
        self.assertIn("Walked or cycled all the way", self.compare("foot", "wheels"))
        self.assertRegex(" ".join(self.texts("#runs li")), "foot.* walked all.*wheels.* cycled all")

    def test_names_stay_text(self):
        name = "<img src=x onerror=alert(1)><!--<script>&amp;'\"" + "w" * 150
        self.simulate("--credit", f"</script>{name}", "--out", "base")
        shutil.copytree(self.folder / "base", self.folder / name)
        summary = self.folder / name / "summary.json"
        summary.write_text(summary.read_text().replace('"version": "', '"version": "</script>'))
        self.compare("base", name)
        self.assertEqual(self.texts("#runs b"), ["base", name])
        self.assertEqual(self.words("credit"), f"</script>{name}")
        self.assertEqual((len(self.texts("script")), self.texts("img")), (2, []))
