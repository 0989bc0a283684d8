"""karri-import trips."""
import gzip
import zipfile

from harness import needs
from study_town import StudyTest

PLACED = "time,start_lat,start_lng,end_lat,end_lng\n"
BY_ZONE = "VendorID,tpep_pickup_datetime,passenger_count,PULocationID,DOLocationID\n"
NEW_YORK = "--time-zone", "America/New_York"


class TimesTest(StudyTest):
    def command(self, times, *flags):
        rows = "".join(f'"{time}",50,8,50.02,8\n' for time in times.split("|"))
        return "trips", self.write("trips.csv", PLACED + rows), *flags

    def times(self, times, *flags):
        self.convert(*self.command(times, *flags))
        return [row["time"] for row in self.rows("requests.csv")]

    def test_forms_of_a_date(self):
        for times in ("2024-03-13 20:30|2024-03-02T08:05:00", "13.03.2024 20:30|2.3.2024 8:05",
                      "03/13/2024 08:30:00 PM|3/2/2024 8:05 AM",
                      "13-Mar-2024 20:30|2024/03/02 08:05"):
            self.assertEqual(self.times(times), ["2024-03-02T08:05:00", "2024-03-13T20:30:00"])
        self.assertEqual(self.times("2024-03-02 08:05:00.25"), ["2024-03-02T08:05:00.250"])

    def test_the_order_of_a_date_is_never_guessed(self):
        self.assert_refused("trips.csv:2: time '01/02/2024 8:00' may have its day or its month",
                            *self.command("01/02/2024 8:00"))
        self.assertEqual(self.times("01/02/24 8:00", "--date-order", "dmy"),
                         ["2024-02-01T08:00:00"])
        self.assertEqual(self.times("01/02/2024 8:00", "--date-order", "mdy"),
                         ["2024-01-02T08:00:00"])
        self.assert_refused("trips.csv:3: time '13/02/2024 8:00' is not a date",
                            *self.command("01/02/2024 8:00|13/02/2024 8:00", "--date-order", "mdy"))

    def test_local_time_across_a_change_of_the_clocks(self):
        self.assertEqual(self.times("2024-03-10 01:59|2024-03-10 02:30|2024-03-10 03:01",
                                    *NEW_YORK), [
            "2024-03-10T01:59:00-05:00", "2024-03-10T03:01:00-04:00", "2024-03-10T03:30:00-04:00"])
        self.assertEqual(set(self.times("|".join(["2024-11-03 01:30"] * 20), *NEW_YORK)),
                         {"2024-11-03T01:30:00-04:00", "2024-11-03T01:30:00-05:00"})
        self.assert_counted("times in an hour that the clocks repeat", 20)

    def test_times_in_utc_need_the_time_zone(self):
        for time in ("2024-03-01T02:00Z", "2024-03-01 02:00:00 UTC", "2024-03-01 03:00:00+01",
                     "1709258400", "1709258400000"):
            self.assertEqual(self.times(time, *NEW_YORK), ["2024-02-29T21:00:00-05:00"])
            self.assert_refused("give --time-zone", *self.command(time))
        self.assert_refused("trips.csv:3",
                            *self.command("2024-03-01 02:00|2024-03-01T02:00Z", *NEW_YORK))

    def test_days_are_chosen(self):
        times = "2009-01-01 0:00|2024-03-01 0:00|2024-03-02 23:59|2024-03-03 0:00|"
        self.assertEqual(len(self.times(times, "--date", "2024-03-01", "--days", 2)), 2)
        self.assert_counted("trips with no time", 1)
        self.assert_refused("the records cover 2009-01-01 to 2024-03-03",
                            *self.command(times, "--date", "2025-01-01"))

    def test_other_names_a_date_column_and_terms(self):
        records = self.write("calls.csv.gz", gzip.compress(
            b"Trip ID;Day;Called;y1;x1;y2;x2;Bags;earliest;Fare\n"
            b"x;13.03.2024;8:00;50,01;8;0;0;2;9:30;4\n"))
        self.convert("trips", records, "--columns", "time=Called,origin_lat=y1,origin_lon=x1,"
                     "destination_lat=y2,destination_lon=x2,load_bag=Bags")
        self.assertEqual(self.lines("requests.csv"),
                         ["x,2024-03-13T08:00:00,2024-03-13T09:30:00,50.0100000,8.0000000,,,2,4"])
        self.assert_refused("name it with --columns time=", "trips", records)

    def one(self, headings, cells, *flags):
        """The command for one record, with semicolons."""
        return "trips", self.write("one.csv", f"{headings};start_lat;start_lng;end_lat;end_lng\n"
                                              f"{cells};50,01;8;50,02;8\n"), *flags

    def test_a_booked_time_of_day_lies_on_the_day_of_the_request(self):
        self.convert(*self.one("time;Latest Arrival", "2024-03-01 8:00;9:30", *NEW_YORK))
        self.assertEqual(self.rows("requests.csv")[0]["arrive_by"], "2024-03-01T09:30:00-05:00")
        self.assert_refused("one.csv:2: earliest '0:30' is over an hour before the request",
                            *self.one("date;time;earliest", "2024-03-01;23:30;0:30"))

    def test_times_with_no_date_are_left_for_the_simulator(self):
        self.convert(*self.one("time;earliest", "7:42;28800,5"))
        self.assertEqual(self.lines("requests.csv"),
                         ["1,7:42,28800.5,50.0100000,8.0000000,50.0200000,8.0000000"])
        self.assert_refused("has no dates", *self.one("time", "7:42", "--date", "2024-03-01"))

    def test_terms_are_numbers_and_further_columns_are_kept(self):
        self.convert(*self.one("time;max_wait;radius;Wheelchairs;passengers;Note",
                               "7:42;300,5;NA;1;3;a,b", "--columns", "riders="))
        row = self.rows("requests.csv")[0]
        self.assertEqual(list(row.items())[6:], [("radius", ""), ("max_wait", "300.5"),
                                                 ("wheelchairs", "1"), ("note", "a,b")])
        self.assertIn("Not read from one.csv: passengers", self.printed)
        self.assert_refused("may be thousands", *self.one("time;max_wait", "7:42;1.200"))

    def test_an_archive_with_one_table(self):
        path = self.folder / "trips.zip"
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("month/", "")
            archive.writestr("month/1.csv", PLACED + "8:00,50,8,50.02,8\n")
            archive.writestr("__MACOSX/month/._1.csv", "\0")
        self.convert("trips", path)
        self.assertEqual(self.ends(), ["12"])
        with zipfile.ZipFile(path, "a") as archive:
            archive.writestr("month/2.csv", PLACED)
        self.assert_refused("holds 2 files", "trips", path)
        self.assert_refused("save a workbook as CSV", "trips",
                            path.rename(path.with_suffix(".xlsx")))


@needs("fiona")
class ZonesTest(StudyTest):
    def test_zones_become_places(self):
        records = self.write("trips.csv",
                             BY_ZONE + "1,2024-03-01 8:00,2.0,1,2\n1,2024-03-01 9:00,0,2,264\n")
        self.assert_refused("pulocationid names zones; give their shapes", "trips", records)
        command = "trips", records, *self.zones, *self.network
        self.assert_refused("trips.csv:3: dolocationid '264' is a zone that", *command)
        self.convert(*command, "--unknown-zones", "264,265")
        self.assertEqual(self.ends(), ["12", "2-"])
        self.assertEqual([row["riders"] for row in self.rows("requests.csv")], ["2", "1"])
