"""karri-import trips on Parquet. It needs PyArrow, which Debian lacks, so only `make test-parquet`
runs it."""
from unittest import mock

import pandas as pd

from study_town import StudyTest

NEW_YORK = "--time-zone", "America/New_York"


class ParquetTest(StudyTest):
    def test_new_yorks_records(self):
        path = self.folder / "yellow"
        frame = pd.DataFrame({
            "tpep_pickup_datetime": pd.to_datetime(["2024-07-01 09:00", "2024-07-01 08:00"]),
            "passenger_count": [None, 3.0], "PULocationID": [2, 1], "DOLocationID": [1, 1]})
        for zone, first in (None, "08"), ("UTC", "04"):
            frame.assign(tpep_pickup_datetime=frame.tpep_pickup_datetime.dt.tz_localize(zone)
                         ).to_parquet(path)
            self.convert("trips", path, *self.zones, *self.network, *NEW_YORK)
            rows = self.rows("requests.csv")
            self.assertEqual(rows[0]["time"], f"2024-07-01T{first}:00:00-04:00")
            self.assertEqual((self.ends(), [row["riders"] for row in rows]),
                             (["11", "21"], ["3", "1"]))
        self.assert_refused("is cut off or damaged", "trips",
                            self.write("cut", path.read_bytes()[:-20]))

    @mock.patch("karri_import.trips_records.ROWS_AT_ONCE", 2)
    def test_a_day_is_chosen_from_several_parts(self):
        path = self.folder / "calls.parquet"
        moments = pd.date_range("2024-07-01 08:00", periods=5, freq="12h")
        frame = pd.DataFrame({"Date": moments.normalize(), "Time": moments.time, "Fare": 7.25,
                              "Stops": [[1]] * 5, "from_zone": 1, "to_zone": [2, 2, 1, 2, 9]})
        frame.to_parquet(path)
        command = "trips", path, *self.zones, *self.network
        self.convert(*command, "--date", "2024-07-02")
        self.assertEqual([(row["time"], row["fare"]) for row in self.rows("requests.csv")],
                         [("2024-07-02T08:00:00", "7.25"), ("2024-07-02T20:00:00", "7.25")])
        self.assertEqual(self.ends(), ["11", "12"])
        self.assert_refused("calls.parquet:5: to_zone '9' is a zone that", *command)
