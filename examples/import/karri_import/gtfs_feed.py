"""A GTFS feed's files, its stops, and the days on which each of its services runs."""
from __future__ import annotations

import zipfile
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from functools import cached_property
from pathlib import Path, PurePosixPath
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from . import table, values
from .account import progress
from .table import Table
from .values import Refusal

WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()
ADDED, REMOVED = 1, 2  # exception_type


def _day(text: str, where: str) -> int:
    try:
        if len(text) == 8:
            return datetime.strptime(text, "%Y%m%d").toordinal()
    except ValueError:
        pass
    raise Refusal(f"{where} is {text!r}, which is not a date such as 20240301")


def clock_time(text: str, where: str) -> float:
    """A plain number is no time in GTFS. A spreadsheet makes 0.35 of 08:24:00."""
    if ":" not in text:
        raise Refusal(f"{where} is {text!r}, which is not a time such as 07:30:00")
    return values.duration(text, where)


class Feed:
    """A ZIP archive or a folder. Days are ordinals, as from date.toordinal()."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if path.is_dir():
            self._members = {file.name: file.name for file in path.iterdir()}
            return
        if not zipfile.is_zipfile(path):
            raise Refusal(f"{path}: is neither a folder nor a whole ZIP archive")
        with zipfile.ZipFile(path) as archive:
            # People zip the folder in place of its files, so the least deep of a name counts.
            names = sorted(archive.namelist(), key=lambda name: -name.count("/"))
        self._members = {PurePosixPath(name).name: name for name in names}

    def read(self, file: str, *columns: str, required: bool = True) -> Table:
        """A file that is not required and is missing or empty has no rows."""
        if required and file not in self._members:
            raise Refusal(f"{self.path}: has no {file}, so it is no GTFS feed")
        name = self.path / self._members.get(file, file)
        text = table.decode(self._bytes(file), name) if file in self._members else ""
        return table.parse(text if required or text.strip() else ",".join(columns), name, *columns)

    def read_unique(self, file: str, *columns: str) -> Table:
        """Without rows that repeat an earlier one in every column, which real feeds have."""
        rows = self.read(file, *columns)
        return rows.only(~rows.frame.duplicated().to_numpy())

    def _bytes(self, file: str) -> bytes:
        progress(f"Reading {file} of {self.path.name}")
        if self.path.is_dir():
            return (self.path / file).read_bytes()
        try:
            with zipfile.ZipFile(self.path) as archive:
                return archive.read(self._members[file])
        except (*table.DAMAGE, RuntimeError) as error:
            raise Refusal(f"{self.path}: cannot unpack {file} ({error})") from error

    @cached_property
    def stops(self) -> pd.DataFrame:
        """By id: lat, lon, whether vehicles call there, and the station that it belongs to, which
        is its parent or itself."""
        rows = self.read_unique("stops.txt", "stop_id", "stop_lat", "stop_lon")
        ids, parents = rows.ids("stop_id"), rows.text("parent_station", "")
        lat, lon = rows.position("stop_lat", "stop_lon", np.nan)
        unknown = (lat == 0) & (lon == 0)  # as some feeds place their parent stations
        lat[unknown] = lon[unknown] = np.nan
        is_platform = rows.numbers("location_type", 0) == 0
        stops = pd.DataFrame({"lat": lat, "lon": lon, "is_platform": is_platform,
                              "station": np.where(parents == "", ids, parents)}, ids)
        # A boarding area's parent is a platform, which may have a parent in turn.
        return stops.assign(station=stops.station.map(stops.station).fillna(stops.station))

    @cached_property
    def time_zone(self) -> ZoneInfo:
        agencies = self.read("agency.txt", "agency_timezone")
        zones = agencies.parse("agency_timezone", values.time_zone)
        if not len(zones):
            raise Refusal(f"{agencies.name}: has no agency, and so no time zone")
        agencies.refuse(zones != zones[0], "agency_timezone", "differs from the first agency's")
        first: ZoneInfo = zones[0]
        return first

    def start_of(self, day: int) -> float:
        """The Unix time from which a day's times count: noon less 12 hours, which is midnight
        unless the clocks change."""
        noon = datetime.combine(date.fromordinal(day), time(12), self.time_zone)
        return noon.timestamp() - timedelta(hours=12).total_seconds()

    def services_on(self, day: int) -> set[str]:
        weeks, exceptions = self._weeks, self._exceptions
        weekday = WEEKDAYS[date.fromordinal(day).weekday()]
        regular = weeks.service[(weeks.start <= day) & (day <= weeks.end) & weeks[weekday]]
        return {*regular, *exceptions.get((day, ADDED), ())} - exceptions.get((day, REMOVED), set())

    def dates_covered(self) -> str:
        """For a message."""
        weeks = self._weeks[self._weeks[WEEKDAYS].any(axis=1)]
        days = [*weeks.start, *weeks.end, *(day for day, kind in self._exceptions if kind == ADDED)]
        if not days:
            return "neither calendar.txt nor calendar_dates.txt gives it a day"
        return f"it covers {date.fromordinal(min(days))} to {date.fromordinal(max(days))}"

    @cached_property
    def _weeks(self) -> pd.DataFrame:
        rows = self.read("calendar.txt", "service_id", *WEEKDAYS, "start_date", "end_date",
                         required=False)
        runs = {name: rows.parse(name, values.truth, False).astype(bool) for name in WEEKDAYS}
        return pd.DataFrame({"service": rows.text("service_id"), **runs,
                             "start": rows.parse("start_date", _day),
                             "end": rows.parse("end_date", _day)})

    @cached_property
    def _exceptions(self) -> dict[tuple[int, int], set[str]]:
        """The services that are ADDED or REMOVED on each day."""
        rows = self.read("calendar_dates.txt", "service_id", "date", "exception_type",
                         required=False)
        kinds = rows.numbers("exception_type")
        rows.refuse(~np.isin(kinds, (ADDED, REMOVED)), "exception_type", "is neither 1 nor 2")
        found = defaultdict(set)
        for day, kind, service in zip(rows.parse("date", _day).tolist(), kinds.astype(int).tolist(),
                                      rows.text("service_id")):
            found[day, kind].add(service)
        return found
