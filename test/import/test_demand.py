"""karri-import demand."""
import json
from collections import Counter

from harness import needs
from study_town import StudyTest, box


@needs("fiona")
class MatrixTest(StudyTest):
    def command(self, matrix, *flags):
        return "demand", *self.network, *self.zones, "--matrix", self.write("od.csv",
                                                                            matrix), *flags

    def test_each_form_of_a_matrix_gives_its_counts(self):
        for matrix in ("origin,destination,trips\n1,2,30\n2,1,7\n2,2,0\n1,3,1\n",
                       "Flows\nFrom;To;Count\n001;2.0;30,0\n2;1;7\n1;3;1\n",
                       ",1,2,3\n1,,30,1\n2,7,0,0\n",
                       "Zone\t2\t1\t3\tTotal\n1\t30\t0\t1\t31\n2\t0\t7\t0\t7\n"
                       "Total\t30\t7\t1\t38\n"):
            self.convert(*self.command(matrix))
            self.assertEqual(Counter(self.ends()), {"12": 30, "21": 7, "13": 1})
            self.assert_counted("trip ends in zones off the network", 1)
        origins = {row["origin_lat"] for row in self.rows("requests.csv")}
        self.assertGreater(len(origins), 10)
        self.assertLessEqual(origins, {f"{50 + k / 1000:.7f}" for k in range(21)})

    def test_a_profile_a_total_and_bookings(self):
        profile = self.write("hours.csv", "hour,share\n07:00,75%\n25,25%\n")
        self.convert(*self.command("o,d,flow\n1,2,0.3\n2,1,0.1\n", "--trips", 40, "--profile",
                                   profile,
                                   "--booked", 0.5, "--lead", 7200))
        rows = self.rows("requests.csv")
        self.assertEqual(Counter(self.ends()), {"12": 30, "21": 10})
        self.assertEqual(Counter(float(row["earliest"] or row["time"]) // 3600 for row in rows),
                         {7: 30, 25: 10})
        self.assertEqual([float(row["earliest"]) - float(row["time"]) for row in rows
                          if row["earliest"]], [7200] * 20)

    def test_a_matrix_by_the_hour(self):
        self.convert(*self.command("origin,destination,hour,trips\n1,2,8,2\n2,1,17,1\n"))
        self.assertEqual(self.ends(), ["12", "12", "21"])
        self.assertEqual([float(row["time"]) // 3600 for row in self.rows("requests.csv")],
                         [8, 8, 17])

    def test_the_zones_ids_are_never_just_their_order(self):
        def zones(*features):
            self.zones = "--zones", self.write("z.geojson", json.dumps({
                "type": "FeatureCollection", "features": [
                    {"type": "Feature", "properties": {}, "geometry": shape, **feature} for
                    feature, shape in zip(features, (box(49.99, 50.0105), box(50.0105, 50.03)))]}))
            return self.command(",1\n1,1\n")

        for field in "zone", "name":
            self.convert(*zones({"properties": {field: 1}}, {"properties": {field: 2}}))
            self.assertEqual(self.ends(), ["11"])
        self.convert(*zones({"id": 2}, {"id": 1}))
        self.assertEqual(self.ends(), ["22"])
        self.assert_refused("which field has the zones' ids: nr",
                            *zones({"properties": {"nr": 1}}, {"properties": {"nr": 2}}))

    def test_a_name_matches_however_its_accents_are_composed(self):
        self.zones = "--zones", self.shapes("named", {"S\u00fcd": box(49.99, 50.0105)})
        self.convert(*self.command("from,to,trips\nSu\u0308d,S\u00dcD,1\n"))
        self.assertEqual(self.ends(), ["11"])

    def test_the_seed_alone_decides(self):
        days = []
        for seed in 1, 1, 2:
            self.convert(*self.command(",1,2\n1,5,5\n", "--seed", seed))
            days.append(self.lines("requests.csv"))
        self.assertEqual((days[0] == days[1], days[0] == days[2]), (True, False))

    def test_faults_are_named(self):
        for cause, matrix in [
                ("od.csv:3: destination '9' is a zone that the field locationid",
                 "origin,destination,trips\n1,2,1\n1,9,1\n"),
                ("the heading '9' is a zone that", ",1,9\n1,1,1\n"),
                ("the heading '' is a zone that", ",1,\n1,1,1\n"),
                ("has no trips: every value is 0", ",1,2\n1,0,0\n2,0,\n"),
                ("od.csv:2: trips is '-1', which is negative",
                 "origin,destination,trips\n1,2,-1\n"),
                ("needs the header origin,destination,trips", "a,b,n\n1,2,3\n2,1,3\n"),
                ("sums to 1,000,000,000.00 trips", ",1\n1,1e9\n")]:
            with self.subTest(cause):
                self.assert_refused(cause, *self.command(matrix))
        self.assert_refused("--zone-field which field",
                            *self.command(",1\n1,1", "--zone-field", "x"))
        self.zones = "--zones", self.shapes("far", {1: box(51, 52)})
        self.assert_refused("misses the network: it lies around latitude 51.500",
                            *self.command(",1\n1,1"))


class GridTest(StudyTest):
    def command(self, grid, *flags):
        return "demand", *self.network, "--grid", self.write("grid.csv",
                                                             grid), "--trips", 2000, *flags

    def test_people_go_to_jobs_and_back(self):
        self.convert(*self.command(
            "lon,lat,Population,jobs\n8,50.005,90,NA\n8,50.016,0,5\n8,53,10,9\n"))
        self.assertEqual(self.ends(), ["12" if float(row["time"]) < 12 * 3600 else "21"
                                       for row in self.rows("requests.csv")])
        self.assert_counted("people in cells off the network", 10)

    def test_a_far_job_is_less_likely(self):
        grid = "lat,lon,people,jobs\n50.005,8,1,1\n50.016,8,0,1\n"
        self.convert(*self.command(grid, "--distance", 1223))  # from one cell to the other
        self.assertAlmostEqual(self.ends().count("11") / 2000, 1 / (1 + 0.3679), delta=0.03)

    def test_faults_are_named(self):
        self.assert_refused("every cell's people is 0", *self.command("lat,lon,people\n50,8,0\n"))
        self.assert_refused("misses the network", *self.command("lat,lon,people\n8,50,1\n"))
        self.assert_refused("y '5500000' is not a latitude",
                            *self.command("x,y,people\n1,5500000,1"))
