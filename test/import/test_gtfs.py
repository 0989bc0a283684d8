"""karri-import gtfs, on a street that runs north: a thousandth of a degree is 111.2 m, or 89 s."""
import zipfile

from harness import ImportTest

NODES = "id,lat,lon,stop\na,50,8,1\npark,50.005,8,1\nb,50.01,8,1\nc,50.04,8,1\n"
EDGES = "from,to,drive,walk\n" + "".join(
    f"{one},{other},{drive},400\n{other},{one},{drive},400\n"
    for one, other, drive in [("a", "b", 60), ("b", "c", 200), ("a", "park", "")])
CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
FEED = {
    "agency": "agency_name,agency_timezone\nLines,Europe/Berlin\n",
    "stops": "stop_id,stop_lat,stop_lon\nA,50,8\nB,50.01,8\nC,50.04,8\nfar,51,8\n",
    "routes": "route_id,route_type\nbus,3\nrail,109\n",
    "trips": "route_id,service_id,trip_id\nbus,work,t\n",
    "calendar": WEEK + "work,1,1,1,1,1,0,0,20240101,20241231\n",
    "stop_times": CALLS + "\nt,8:00:00,8:00:30,A,1\nt,8:10:00,8:10:00,C,2\n"}


class GtfsTest(ImportTest):
    def setUp(self):
        super().setUp()
        self.write("town/nodes.csv", NODES)
        self.write("town/edges.csv", EDGES)

    def feed(self, name="feed", inside="", **files):
        path = self.folder / f"{name}.zip"
        with zipfile.ZipFile(path, "w") as archive:
            for file, text in {**FEED, **files}.items():
                if text is not None:
                    archive.writestr(f"{inside}{file}.txt", text)
        return path

    def command(self, *flags, date="2024-03-05", **files):
        return "gtfs", "--network", self.folder / "town", "--date", date, *flags, self.feed(**files)

    def calls(self, *flags, **files):
        self.convert(*self.command(*flags, **files))
        return self.lines("stop_times.csv")

    def departures(self, *flags, **files):
        self.calls(*flags, **files)
        return {row["trip"]: int(row["departure"]) for row in reversed(self.rows("stop_times.csv"))}

    def test_a_feed_as_an_archive_in_a_subfolder_or_unpacked(self):
        expected = ["t,A,28800,28830,1,1", "t,C,29400,29400,1,1"]
        self.assertEqual(self.calls(), expected)
        self.assertEqual(self.lines("stations.csv"), ["A,a,120.0,0", "C,c,120.0,0"])
        self.assertEqual(self.calls(inside="export/", transfers=""), expected)
        for file, text in FEED.items():
            self.write(f"unpacked/{file}.txt", "\ufeff" + text.replace("\n", "\r\n"))
        self.convert(*self.command()[:-1], self.folder / "unpacked")
        self.assertEqual(self.lines("stop_times.csv"), expected)

    def test_a_spreadsheets_share_of_a_day_is_no_time(self):
        self.assert_refused("stop_times.txt:2: arrival_time is '0.35', which is not a time",
                            *self.command(stop_times=CALLS + "\nt,0.35,0.35,A,1\nt,0.4,0.4,C,2\n"))

    def test_a_parent_at_zero_lies_among_its_platforms(self):
        self.calls(stops="stop_id,stop_lat,stop_lon,parent_station\nA,50,8,P\nC,50.04,8,\nP,0,0,\n")
        self.assertEqual(self.lines("stations.csv"), ["C,c,120.0,0", "P,a,120.0,0"])

    def test_a_feed_with_no_trip_left_names_its_first_fault(self):
        self.assert_refused("stops.txt lacks or does not place: ", *self.command(
            stop_times=FEED["stop_times"].replace("C", "c")))

    def test_both_calendars(self):
        dates = "service_id,date,exception_type\nwork,20240305,2\nwork,20240309,1\n"
        self.assertEqual(self.departures("--days", 7, calendar_dates=dates), {
            f"t/2024-03-{day:02}": (day - 5) * 86400 + 28830 for day in (6, 7, 8, 9, 11)})
        self.assertEqual(self.departures(date="2024-03-09", calendar=None, calendar_dates=dates),
                         {"t": 28830})
        self.assert_refused("has no service on 2024-03-05; it covers 2024-01-01 to 2024-12-31",
                            *self.command(calendar_dates=dates))
        self.assertEqual(self.departures(date="2024-12-31"), {"t": 28830})

    def test_trips_of_the_day_before_run_past_midnight(self):
        for late in "24", "00":
            night = CALLS + (f"\nt,23:50:00,23:50:00,A,1\nt,23:59:00,{late}:01:00,B,2"
                             f"\nt,{late}:10:00,{late}:10:00,C,3")
            self.assertEqual(self.calls(stop_times=night), [
                "t/2024-03-04,B,0,60,1,1", "t/2024-03-04,C,600,600,1,1",
                "t,A,85800,85800,1,1", "t,B,86340,86460,1,1", "t,C,87000,87000,1,1"])
        self.assertEqual(list(self.departures(date="2024-03-04", stop_times=night)), ["t"])

    def test_the_clock_counts_on_through_summer_time(self):
        self.assertEqual(self.departures("--days", 4, date="2024-03-29"),
                         {"t": 28830, "t/2024-04-01": 3 * 86400 - 3600 + 28830})
        self.assertIn("The clocks change on 2024-03-31", self.printed)

    def test_frequencies_count_from_the_first_departure_and_leave_out_their_end(self):
        rows = "trip_id,start_time,end_time,headway_secs\nt,6:00:00,6:20:00,600\n"
        self.assertEqual(self.calls(frequencies=rows + "t,6:20:00,6:21:00,900\n")[::2], [
            "t@06:00:00,A,21570,21600,1,1", "t@06:10:00,A,22170,22200,1,1",
            "t@06:20:00,A,22770,22800,1,1"])
        self.assert_refused("frequencies.txt:3: headway_secs '0' is less than a second",
                            *self.command(frequencies=rows + "t,7:00:00,8:00:00,0\n"))
        self.assert_refused("more than the limit of 50,000,000 calls", *self.command(
            frequencies=rows + "t,0:00:00,160:00:00,1\n" * 100))

    def test_blank_times_are_shared_by_distance(self):
        rows = ["t,8:10:00,,C,30,10", "t,,,B,4,5", "t,,8:00:00,A,0,0"]
        self.assertEqual(self.calls(stop_times="\n".join([CALLS + ",other", *rows]))[1],
                         "t,B,28950,28950,1,1")
        self.assertEqual(self.calls(stop_times="\n".join([CALLS + ",shape_dist_traveled",
                                                          *rows]))[1],
                         "t,B,29100,29100,1,1")

    def test_pickup_and_drop_off_types(self):
        rows = CALLS + (",pickup_type,drop_off_type\nt,8:00:00,8:00:00,A,1,,1\n"
                        "t,8:05:00,8:05:00,B,2,2,3\nt,8:10:00,8:10:00,C,3,1,0")
        self.assertEqual([line[-3:] for line in self.calls(stop_times=rows)], ["1,0", "1,1", "0,1"])

    def test_platforms_are_one_station_with_the_longest_time_to_change(self):
        self.calls(
            stops="stop_id,stop_lat,stop_lon,location_type,parent_station\nA,50,8,,Main\n"
                  "A2,50,8,0,Main\nMain,50.001,8,1,\nC,50.04,8,,Unlisted\nnook,,,3,Main\n",
            transfers="from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id\n"
                      "A,A2,2,200,\nMain,Main,2,60,\nA,A,2,900,t\nC,C,2,30,\nC,A,3,,\n")
        self.assertEqual(self.lines("stations.csv"), ["Main,a,289.0,0", "Unlisted,c,30.0,0"])
        self.assert_counted("bans on a change", 1)

    def test_a_change_between_stations_takes_its_time_with_the_walk(self):
        self.calls(
            transfers="from_stop_id,to_stop_id,transfer_type,min_transfer_time\nA,C,2,4000\n")
        self.assertEqual(self.lines("stations.csv"), ["A,a,120.0,0", "C,c,441.8,0"])

    def test_hubs_are_at_meeting_points_and_share_none(self):
        files = {"stops": "stop_id,stop_lat,stop_lon\nA,50.004,8\nB,50,8\nC,50.04,8\n",
                 "stop_times": FEED["stop_times"] + "t,8:20:00,8:20:00,B,3\n"}
        self.calls(**files)
        self.assertEqual(self.lines("stations.csv"),
                         ["A,park,209.0,0", "B,a,120.0,0", "C,c,120.0,0"])
        calls = self.calls(trips="route_id,service_id,trip_id\nrail,work,t\n", **files)
        self.assertEqual(self.lines("stations.csv"), ["A,a,475.8,1", "C,c,120.0,1"])
        self.assertEqual(calls[2], "t,A,30000,30000,1,1")
        self.calls("--hubs", "tram, C")
        self.assertEqual(self.lines("stations.csv"), ["A,a,120.0,0", "C,c,120.0,1"])
        self.assert_refused("'train' is neither a stop_id nor one of",
                            *self.command("--hubs", "train"))

    def test_several_feeds_keep_their_ids_apart_and_share_a_clock(self):
        london = self.feed("west", agency="agency_timezone\nEurope/London\n")
        self.convert(*self.command(), london)
        self.assertEqual(self.lines("stop_times.csv")[::2],
                         ["feed:t,feed:A,28800,28830,1,1", "west:t,west:A,32400,32430,1,1"])

    def test_what_is_left_out_is_counted(self):
        calls = self.calls(
            trips=FEED["trips"] + "bus,work,back\nbus,work,away\nbus,work,away\n",
            stop_times=FEED["stop_times"] + "t,9:00:00,9:00:00,far,3\nt,9:10:00,9:10:00,gone,4\n"
            "back,9:00:00,9:00:00,C,1\nback,8:59:00,8:59:00,A,2\n"
            "away,9:00:00,9:00:00,C,1\naway,9:30:00,9:30:00,far,2\n")
        self.assertEqual(len(calls), 2)
        for kind in ("stations over 500 m", "calls at stops that stops.txt lacks",
                     "trips whose times fall", "trips with fewer than two calls"):
            self.assert_counted(kind, 1)
        self.assertIn("stop_times.txt:7", self.printed)

    def test_faults_are_named(self):
        for cause, files in [
                ("has no stops.txt", {"stops": None}),
                ("the nearest station is 106.7 km",
                 {"stops": "stop_id,stop_lat,stop_lon\nA,51,8\nC,52,8"}),
                ("trips.txt:2: route_id 'bus' is not in routes.txt",
                 {"routes": "route_id,route_type\nx,3"}),
                ("which is not a time zone", {"agency": "agency_timezone\nBerlin"}),
                ("stop_times.txt:2: arrival_time is 'noon'",
                 {"stop_times": CALLS + "\nt,noon,,A,1"}),
                ("no trip calls twice", {"stop_times": CALLS + "\n"})]:
            with self.subTest(cause):
                self.assert_refused(cause, *self.command(**files))
        self.assert_refused("neither a folder nor a whole ZIP", *self.command()[:-1],
                            self.write("cut.zip", self.feed().read_bytes()[:200]))
