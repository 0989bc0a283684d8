"""Turns published trip records into requests.csv: Parquet or compressed, by zone, in local time."""
from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Iterator

import numpy as np
import pandas as pd

from . import flags, trips_records, trips_times, values
from .account import Account
from .arrays import Array
from .network import Network
from .output import Output
from .places import end_columns
from .table import Table
from .values import Refusal

if TYPE_CHECKING:
    from .shapes import Zones

ENDS = "origin", "destination"
TIMES = "time", "earliest", "arrive_by"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("records", metavar="FILE", type=Path, nargs="+",
                        help="Parquet, or CSV, which may be compressed")
    parser.add_argument("--columns", metavar="LIST", default="",
                        help="what the file calls our columns: ours=theirs,ours=theirs")
    parser.add_argument("--time-zone", metavar="NAME",
                        help="where the trips were, such as America/New_York")
    parser.add_argument("--date-order", choices=trips_times.ORDERS,
                        help="of day, month and year, in a date such as 01/02/2024")
    flags.add_days(parser, required=False)
    flags.add_zones(parser)
    flags.add_network(parser, required=False)
    parser.add_argument("--unknown-zones", metavar="LIST", default="",
                        help="ids that stand for no known place, such as 264,265 in New York")


def run(arguments: argparse.Namespace) -> Output:
    converter = _Converter(arguments)
    parts = [part for path in arguments.records for part in converter.convert(path)]
    account = converter.account
    if not any(map(len, parts)):
        raise Refusal(converter.why_none())
    if len({part.time.dtype.kind for part in parts if len(part)}) > 1:
        raise Refusal("some of the files have dates, and others only times of day")
    requests = pd.concat(filter(len, parts), ignore_index=True)
    span = ""
    if requests.time.dtype.kind == "M":
        requests = requests.sort_values("time", kind="stable")
        span = (f", from {requests.time.iloc[0]:%Y-%m-%d %H:%M} to "
                f"{requests.time.iloc[-1]:%Y-%m-%d %H:%M}")
        for name in filter(requests.__contains__, TIMES):
            requests[name] = trips_times.as_text(requests[name])
    if "id" not in requests or requests.id.isna().any() or requests.id.duplicated().any():
        if "id" in requests:
            account.notes.append("Ids are missing or repeat, so the trips are numbered.")
        requests["id"] = np.arange(1, len(requests) + 1)
    account.kept[f"requests{span}"] = len(requests)
    account.changed["requests with an unknown place, which karri-sim rejects"] = (
        requests.filter(regex="^(origin|destination)_(lat|lon)$").isna().any(axis=1).sum())
    return Output({"requests.csv": requests[["id", *requests.columns.drop("id")]]}, account)


class _Converter:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.account = Account()
        self._arguments = arguments
        self._renaming = trips_records.read_renaming(arguments.columns)
        self._random = np.random.default_rng(arguments.seed)
        zone = arguments.time_zone and values.time_zone(arguments.time_zone, "--time-zone")
        self._clock = trips_times.Clock(zone, arguments.date_order, self.account, self._random)
        self._zones: Zones | None = None
        self._extremes: list[pd.Timestamp] = []
        if arguments.zones:
            from . import shapes  # its packages are slow to load, and only zones need them
            if not arguments.network:
                raise Refusal("--zones needs --network, on whose streets the trips are to lie")
            self._zones = shapes.Zones(arguments.zones, arguments.zone_field,
                                       Network.read(arguments.network, self.account))
            self._unknown = {shapes.zone_key(name) for name in arguments.unknown_zones.split(",")}

    def why_none(self) -> str:
        if not self._extremes:
            return f"{self._arguments.records[0]}: has no trip with a time"
        return (f"there is no trip on those days; the records cover {min(self._extremes):%Y-%m-%d} "
                f"to {max(self._extremes):%Y-%m-%d}")

    def convert(self, path: Path) -> Iterator[pd.DataFrame]:
        for number, rows in enumerate(trips_records.read(path, self._renaming)):
            columns, others = trips_records.match(rows.frame.columns, self._renaming, path)
            # karri-sim would take one of these for a column that has been read or left out here.
            unread = [name for name in others
                      if trips_records.is_ours(name) or others.count(name) > 1]
            if unread and number == 0:
                self.account.notes.append(f"Not read from {path.name}: {', '.join(unread)}")
            rows, requests = self._timed(rows, columns)
            requests = requests.assign(
                **end_columns(*(self._ends(rows, columns, end) for end in ENDS)))
            for name, heading in columns.items():
                if name == "id":
                    requests[name] = pd.Series(rows.text(heading, ""), dtype=object).mask(
                        lambda ids: ids == "")
                elif name == "riders":
                    requests[name] = rows.parse(heading, _riders, 1).astype(int).astype(object)
                elif name in trips_records.TERMS or name.startswith("load_"):
                    requests[name] = rows.parse(heading, _term, "")
            for name in others:
                if name not in unread:
                    requests[name] = pd.Series(rows.text(name, ""), dtype=object)
            yield requests

    def _timed(self, rows: Table, columns: dict[str, str]) -> tuple[Table, pd.DataFrame]:
        """The rows that are wanted, and their times."""
        names = [name for name in TIMES if name in columns]
        if "date" not in columns and trips_times.has_no_dates(rows, columns["time"]):
            if self._arguments.date:
                raise Refusal(f"{rows.name}: has no dates for --date to choose from")
            return rows, pd.DataFrame({name: rows.parse(columns[name], _term, "").astype(object)
                                       for name in names}, dtype=object)
        time = self._clock.read(rows, columns["time"], columns.get("date"))
        wanted = self._wanted(time)
        rows, time = rows.only(wanted), time[wanted].reset_index(drop=True)
        return rows, pd.DataFrame({"time": time, **{
            name: self._clock.read_booked(rows, columns[name], time) for name in names[1:]}})

    def _wanted(self, times: pd.Series) -> Array:
        wanted = times.notna()
        self.account.dropped["trips with no time"] += (~wanted).sum()
        self._extremes += [times.min(), times.max()] if wanted.any() else []
        if self._arguments.date:
            day = (times.dt.tz_localize(None) - pd.Timestamp(self._arguments.date)).dt.days
            on_those_days = (day >= 0) & (day < self._arguments.days)
            self.account.dropped["trips of other days"] += (wanted & ~on_those_days).sum()
            wanted &= on_those_days
        return np.asarray(wanted)

    def _ends(self, rows: Table, columns: dict[str, str], end: str) -> Array:
        """A row of latitude and longitude for each trip, or NaN."""
        lat, lon, zone = (columns.get(f"{end}_{part}") for part in ("lat", "lon", "zone"))
        if zone and self._zones:
            return self._in_zones(rows, zone, self._zones)
        if lat and lon:
            ends = np.column_stack([rows.parse(name, _degrees, np.nan) for name in (lat, lon)])
            # Records have 0,0 or a latitude of 401 where the receiver had no fix.
            ends[(np.abs(ends) > (90, 180)).any(axis=1) | (ends == 0).all(axis=1)] = np.nan
            return ends
        if zone:
            raise Refusal(f"{rows.name}: {zone} names zones; give their shapes with --zones")
        raise Refusal(f"{rows.name}: has no {end}; name it with --columns {end}_lat=HEADING,"
                      f"{end}_lon=HEADING, or {end}_zone=HEADING")

    def _in_zones(self, rows: Table, column: str, zones: Zones) -> Array:
        keys = zones.keys(rows, column)
        found = zones.ids.get_indexer(keys)
        unknown = pd.Series(keys, dtype=object).isin({"", *self._unknown}).to_numpy()
        lacking = (found < 0) & ~unknown
        rows.refuse(lacking, column, f"{zones.lacking()}; if it stands for no known place, list it "
                    f"in --unknown-zones, as in {','.join(sorted(set(keys[lacking]))[:9])}")
        ends = np.full((len(rows), 2), np.nan)
        ends[~unknown] = zones.draw(found[~unknown], self._random)
        return ends


def _degrees(text: str, where: str) -> float:
    return np.nan if text.upper() in values.UNKNOWN else values.number(text, where)


def _term(text: str, where: str) -> str:
    """Left for karri-sim to read, but with a decimal point."""
    return "" if text.upper() in values.UNKNOWN else text


def _riders(text: str, where: str) -> int:
    """Taxi records have 0 where the driver entered none."""
    return 1 if text.upper() in values.UNKNOWN else max(values.count(text, where, least=0), 1)
