"""report.html in Chromium, at the widths of a desktop and of a phone, and on paper."""
import base64
import re

from harness import DEMO, EDGES, NODES, REQUESTS, VEHICLES
from pages import MISPLACED_LABELS, WIDTHS, PageTest
from test_journeys import RAILWAY, write_railway

DAY = 86400
MARKUP = "</script><script>document.title='hit'</script><img src=x>" + "w" * 200


class ReportTest(PageTest):
    def simulate_demo(self):
        self.simulate("--breaks", DEMO / "breaks.csv", "--strict", "--rebalance", source=DEMO)

    def test_the_demo_has_every_figure(self):
        self.simulate_demo()
        for width in WIDTHS:
            self.open_and_check(width)
            for selector, least in [("#occupancy path", 11), ("#demand rect", 18),
                                    ("#hourly-waits circle", 36), ("#waits rect", 10),
                                    ("#wait-map > path > title", 100), ("#wait-map g path", 3),
                                    ("#rejection-map circle", 5), ("#work tbody tr", 8),
                                    ("#bookings tbody tr", 6), ("#unserved tbody tr", 2),
                                    ("#tour-map .stop", 6), ("#itinerary tr", 6),
                                    ("#tour-map [stroke-dasharray]", 1), (".legend li", 20)]:
                self.assertGreaterEqual(len(self.texts(selector)), least, selector)
            moves = [f"Empty, on {self.summary()['moves']:,} moves",
                     f"{self.summary()['move_km']:,.0f}"]
            self.assertIn(moves, [row[::2] for row in self.rows("#work")])
            self.assertIn("Idle vehicles move towards", self.texts("#assumptions")[0])
            self.assertRegex(" ".join(self.texts("#wait-map text")), r"\d k?m")

    def test_the_demo_prints_on_a_few_pages(self):
        self.simulate_demo()
        for width in WIDTHS:
            self.open_and_check(width)
            printed = self.browser.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)
            pages = re.findall(rb"/Type\s*/Page\b", base64.b64decode(printed["data"]))
            self.assertIn(len(pages), range(3, 9))

    def test_printing_draws_anew_for_the_paper_and_back(self):
        self.simulate_demo()
        self.open_and_check(1280)
        for event, width in ("beforeprint", 680), ("afterprint", 1000):
            self.browser.evaluate(f"dispatchEvent(new Event('{event}'))")
            self.assertEqual(self.browser.evaluate("occupancy.viewBox.baseVal.width"), width)
            self.assertEqual(self.browser.evaluate(MISPLACED_LABELS), [])

    def test_the_headlines_are_the_villages(self):
        self.simulate()
        self.check_all_widths()
        self.assertEqual(self.texts("[data-figure] strong"), [
            "2", "1", "1", "1", "3.0 min", "0.4 min", "0.3 min", "6.3 min", "66.7%",
            "1", "0.3 h", "6 km", "36 km/h", "33.3%"])
        self.assertEqual(self.texts("#itinerary td:last-child"), ["1", "3", "0", "1", "0"])
        self.assertIn("5 requests: 40% were served within their limits, 20% were served late, "
                      "20% walked all the way and 20% were rejected.", self.words("lede"))
        self.assertEqual([row[1:] for row in self.rows("#unserved")], [["1", "20%"]] * 4)
        self.assertEqual(self.rows("#unserved")[3][0], "No pickup is near")
        self.assertIn("with 1 of 1 vehicle at work. That leaves out 1 not on shift",
                      self.words("occupancy"))
        self.assertEqual(self.texts("#rejection-map circle"), ["1 of 1 request rejected"])
        self.assertEqual(self.texts("#bookings, #sizing, #journeys, #hubs, #speed"), [])

    def test_a_fleet_of_none_serves_no_one(self):
        self.write("vehicles.csv", VEHICLES[:1])
        self.simulate()
        self.check_all_widths()
        self.assertEqual(self.words("lede"), "A fleet of 0 vehicles was given 5 requests: 0% were "
                         "served, 80% walked all the way and 20% were rejected.")
        self.assertEqual(self.texts("[data-figure] strong"), [
            "0", "0", "4", "1", *"–" * 5, "0", "0 h", "0 km", "–", "–"])
        self.assertEqual(self.texts("#fleet, .of-rides"), [])

    def test_one_request_of_each_outcome(self):
        for row, outcome in [(1, "served within its limits"), (2, "served late"),
                             (3, "not served but walked"), (4, "rejected")]:
            self.write("requests.csv", [REQUESTS[0], REQUESTS[row]])
            self.simulate()
            self.check_all_widths()
            self.assertIn(f"was given 1 request, which was {outcome}.", self.words("lede"))
            self.assertNotRegex(self.texts("main")[0], r"\b1 (request|ride|vehicle|seat)s|half")

    def test_a_bound_is_rounded_up_and_a_setting_not_at_all(self):
        self.simulate("--first", 1, "--stop-time", 56.5, "--max-wait", 156.4)  # it waits 156.5 s
        self.open_and_check(360)
        self.assertIn("2.6 min95% wait 2.7 min or less", self.texts("[data-figure=wait]")[0])
        self.assertIn("1 ride (100%) waited longer than the limit of 156.4 s", self.words("waits"))
        self.assertIn("The first 1 of 5 requests from requests.csv.", self.texts("#assumptions dd"))

    def test_the_longest_walk_is_stated_as_it_holds(self):
        for flags, words in [([], "on foot, up to 30 min."), (["--no-walk"], "No one is sent"),
                             (["--strict"], "up to 30 min and within the limit on the trip."),
                             (["--max-walk", 0, "--strict"], "on foot, up to 0 s and within")]:
            self.simulate(*flags, model=[])
            self.open_and_check(360)
            self.assertIn(words, self.texts("#assumptions")[0])

    def test_booked_rides_stand_apart(self):
        self.write("requests.csv", [[*REQUESTS[0], "earliest"], ["now", 0, "a", "b", 1, ""],
                                    ["later", 0, "c", "e", 1, 3000], ["off", 0, "x", "e", 1, 3000]])
        self.simulate()
        self.check_all_widths()
        self.assertEqual([row[1:] for row in self.rows("#bookings")], [
            ["2", "1"], ["50%", "100%"], ["0%", "0%"], ["50%", "0%"], *[["0 min", "1 min"]] * 2])
        self.assertIn(["Holding", "0.7", ""], self.rows("#work"))
        self.assertIn("after they could set out", self.words("lede"))

    def test_a_rejection_with_no_place_is_counted_under_the_map(self):
        self.write("requests.csv", [[*REQUESTS[0], "origin_lat", "origin_lon"],
                                    [*REQUESTS[4], "", ""], ["far", 2000, "", "a", 1, 51, 8]])
        self.simulate()
        self.check_all_widths()
        self.assertIn("Not shown: 1 rejected request", self.texts("#rejection-map-note")[0])

    def test_the_curve_of_fleets(self):
        for wait, words in (600, "the smallest that does has 1 vehicle"), (59, "Not even a fleet"):
            self.attempt("--fleet", "auto", "--target-wait", wait, without=["--vehicles"])
            self.check_all_widths()
            self.assertIn(words, self.words("sizing"))
            drawn = [row for row in self.table("fleet.csv")
                     if int(row["vehicles"]) <= 3 * self.summary()["vehicles"]]
            self.assertEqual([hint.split()[0] for hint in self.texts("#sizing-served circle")],
                             [row["vehicles"] for row in drawn])

    def test_each_map_has_the_credit(self):
        self.simulate("--credit", "© Mappers")
        self.open_and_check(360)
        self.assertEqual(self.texts(".map ~ p [data-text=credit], .map ~ [data-text=credit]"),
                         ["© Mappers"] * len(self.texts(".map")))
        self.assertEqual(len(self.texts(".map")), 5)

    def slide_to(self, time):
        self.browser.evaluate(f"control('time').value = {time};"
                              "control('time').dispatchEvent(new Event('input'))")
        return self.texts("#play-state")[0]

    def colour_at(self, west_of_e):
        """Of the canvas, on the road and that many kilometres from e."""
        x, y = self.report_data()["tour"]["legs"][3]["path"][-1]
        x -= 1000 * west_of_e / self.report_data()["map"]["metersPerUnit"]
        return self.browser.evaluate(
            "[...control('canvas').getContext('2d').getImageData("
            f"...player.map.toPixels([{x}, {y}]), 1, 1).data]"
            ".map((byte) => byte.toString(16).padStart(2, '0')).join('')")

    def test_the_slider_shows_the_village_as_it_was(self):
        self.simulate()
        for width in WIDTHS:
            self.open_and_check(width)
            self.assertEqual(self.slide_to(50), "0 of 1 vehicle with riders, 1 request waiting")
            self.assertEqual(self.colour_at(3.5), "8e999fff")
            self.assertEqual(self.slide_to(470), "1 of 1 vehicle with riders, 0 requests waiting")
            self.assertEqual((self.colour_at(0.5), self.colour_at(3.5)), ("1c6c96ff", "00000000"))
            self.assertIn("0 of 1 vehicle with riders", self.slide_to(530))
            self.assertEqual(self.texts("#play-clock"), ["00:08"])

    def test_the_day_plays_to_its_end_and_can_be_paused(self):
        def when(condition):
            return self.browser.call("Runtime.evaluate", awaitPromise=True, expression=(
                f"new Promise((done) => setInterval(() => ({condition}) && done(player.time), 10))"
            ))["result"]["value"]

        self.simulate()
        self.open_and_check(360)
        self.browser.evaluate("control('button').click()")
        when("player.time > 20")
        paused = self.browser.evaluate("control('button').click(); player.time")
        self.assertEqual(when("(window.ticks = (window.ticks ?? 0) + 1) > 20"), paused)
        self.browser.evaluate("control('speed').value = 3600; control('button').click()")
        self.assertEqual(when("control('button').textContent === 'Play'"), 3600)

    def test_the_area_and_the_stops_are_drawn(self):
        self.write("nodes.csv", [[*NODES[0], "stop"], *([*v, v[0] in "bd"] for v in NODES[1:])])
        self.write("requests.csv", [*REQUESTS, ["r6", 3000, "h", "d", 3]])
        (self.folder / "area.geojson").write_text(
            '{"type": "Polygon", "coordinates": '
            '[[[8, 49.99], [8.05, 49.99], [8.04, 50.005], [8, 50.005]]]}')
        self.simulate()
        self.check_all_widths()
        self.assertEqual(self.texts("#stop-map circle"), ["3 boardings", "0 boardings"])
        self.assertRegex(self.words("stops"), "2 of 2 stops had riders.* outside the area: 3 req")
        self.assertEqual(len(self.texts(".map .area")), 4)
        self.assertIn(["An end lies outside the service area", "3", "50%"], self.rows("#unserved"))

    def test_cyclists_do_not_walk_though_a_vehicle_may_be_named_so(self):
        self.write_village({"v1": "walk"})
        self.simulate("--access", "bicycle", "--walk-weight", 1, "--trip-penalty", 0)
        self.check_all_widths()
        page = self.texts("main")[0]
        self.assertEqual(re.findall(r"(?i)\w+ walk\w*|on foot", page), ["Vehicle walk"])
        self.assertIn("at 15 km/h", page)
        self.assertIn("Cycled all the way", page)

    def test_prices_give_the_cost_of_a_ride(self):
        self.simulate("--price-hour", 36, "--price-km", 0.125)
        self.check_all_widths()
        self.assertEqual(self.texts("[data-figure=cost] > *"), ["29.92", "89.75 in all"])
        self.assertEqual(self.rows("#work")[-2:], [["Idle", "2.2", ""],
                                                   ["On shift in all", "2.5", ""]])

    def test_journeys_stand_by_their_kind_and_on_the_map(self):
        write_railway(self)
        self.simulate(*RAILWAY)
        self.check_all_widths()
        self.assertIn("60% were served within their limits, 20% were served late and 20% went by "
                      "public transport alone.", self.words("lede"))
        self.assertEqual(self.rows("#journeys")[3:], [
            ["A ride at both ends", "1", "12", "–", "1.7", "6", "2"],
            ["Public transport alone", "1", "8.3", "0.8", "1.7", "–", "–"]])
        self.assertTrue(self.browser.evaluate(
            "journeys.lastElementChild.scrollWidth === journeys.clientWidth"))
        self.assertEqual(self.texts("#hub-map circle"),
                         ["West: 3 brought, 0 fetched", "East: 0 brought, 3 fetched"])
        self.assertEqual(len(self.texts("#hub-map .links path")), 1)

    def test_hubs_that_no_one_uses_and_a_day_by_train_alone(self):
        self.simulate("--hubs", 2)
        self.check_all_widths()
        self.assertEqual(self.words("hubs"), "No vehicle took riders to a hub or from one.")
        write_railway(self)
        self.write("requests.csv", [REQUESTS[0], ["r", 0, "b", "d", 1]])
        self.simulate(*RAILWAY)
        self.check_all_widths()
        self.assertIn("was not served but went by public transport.", self.words("lede"))

    def test_the_speed_is_drawn_through_the_day(self):
        self.simulate("--traffic", DEMO / "traffic.csv", source=DEMO)
        self.check_all_widths()
        self.assertIn("slowest in the hour from 08:00", self.words("speeds"))
        self.assertGreaterEqual(len(self.texts("#speeds circle")), 18)
        self.assertEqual(len(self.texts("#traffic .line")), 1)
        self.assertIn("Speeds by the time of day, from traffic.csv.", self.texts("#assumptions dd"))

    def test_slower_streets_show_in_the_speed_driven(self):
        self.write("jam.csv", [["time", "from", "to", "drive"], [170, "c", "d", 2000]])
        self.simulate("--edge-times", "jam.csv")
        self.check_all_widths()
        self.assertIn("Slower streets broke a promise to 1 ride.", self.words("speeds"))
        self.assertEqual((len(self.texts("#speeds")), self.texts("#traffic")), (1, []))

    def test_markup_in_an_id_stays_text(self):
        self.write_village({"v1": MARKUP})
        self.simulate("--credit", MARKUP)
        self.check_all_widths()
        self.assertIn(MARKUP, self.words("tour"))
        self.assertEqual((len(self.texts("script")), self.texts("img")), (2, []))

    def test_days_with_nothing_in_them(self):
        for name, rows in [("vehicles", VEHICLES), ("requests", REQUESTS), ("edges", EDGES),
                           ("nodes", NODES)]:
            self.write(f"{name}.csv", rows[:1])
            self.simulate()
            self.check_all_widths()

    def test_a_stray_request_does_not_squeeze_the_charts(self):
        times = [0, *range(900 * DAY, 901 * DAY - 7200, 400), 2000 * DAY]
        self.write("requests.csv", [REQUESTS[0], *([t, t, "a", "c", 1] for t in times)])
        self.simulate("--fleet", 2, without=["--vehicles"])
        self.check_all_widths()
        self.assertRegex(self.words("demand"), "from 00:00, with 9 requests.*2 requests far from")
        self.assertEqual((self.report_data()["period"], self.summary()["rides"]), (3600, 200))

    def test_a_peak_is_a_peak_over_many_days(self):
        for days in 1, 2, 10, 365:
            at = days * DAY + 8.5 * 3600
            self.write("vehicles.csv", [VEHICLES[0], *([v, v, 1, 0, at + DAY] for v in "ace")])
            self.write("requests.csv", [REQUESTS[0], REQUESTS[1], [2, at, "a", "b", 1],
                                        [3, at, "c", "d", 1], [4, at, "e", "d", 1]])
            self.simulate()
            self.check_all_widths()
            self.assertRegex(" ".join(self.texts("#demand text")), r"Day \d")
            self.assertRegex(self.words("occupancy"),
                             rf"around 08:3\d on day {days + 1}, with 3 of 3 vehicles at work")
            self.assertIn(f"the hour from 08:00 on day {days + 1}, with 3 requests",
                          self.words("demand"))
