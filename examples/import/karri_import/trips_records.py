"""Opens a file of trip records, as CSV or Parquet, and finds our columns among its headings."""
from __future__ import annotations

from pathlib import Path
from typing import Iterable, Iterator

import numpy as np
import pandas as pd

from . import table
from .account import progress
from .arrays import Array
from .table import Table
from .values import Refusal

TERMS = ("radius max_wait stop_time max_trip max_ride hard_wait origin_walk destination_walk"
         ).split()
ROWS_AT_ONCE = 1_000_000  # of Parquet, since a month of them may not fit in memory


def _end_headings(end: str, words: str, zones: str) -> dict[str, list[str]]:
    def named(*tails: str) -> list[str]:
        return [f"{word}_{tail}" for word in (end, *words.split()) for tail in tails]
    return {f"{end}_lat": named("lat", "latitude"),
            f"{end}_lon": named("lon", "lng", "longitude"),
            f"{end}_zone": [*named("zone", "zone_id", "taz"), *zones.split(), end]}


def _with_time(*names: str) -> list[str]:
    return [name + tail for name in names for tail in ("", "_time")]


# Each of our columns, with the headings that it goes by, best first.
HEADINGS = {
    "time": ["time", "request_time", "request_datetime", "tpep_pickup_datetime",
             "lpep_pickup_datetime", "trip_pickup_datetime", "pickup_datetime", "pickup_time",
             "trip_start_timestamp", "started_at", "starttime", "start_time", "departure_time"],
    "date": ["date", "service_date", "trip_date", "pickup_date", "start_date", "day", "datum",
             "travel_date", "request_date", "departure_date"],
    "id": ["id", "trip_id", "ride_id", "request_id"],
    "riders": ["riders", "passenger_count", "passengers", "party_size", "pax"],
    "earliest": ["earliest", "earliest_time", *_with_time("earliest_pickup", "earliest_departure")],
    "arrive_by": ["arrive_by", *_with_time("latest_arrival", "latest_dropoff", "appointment")],
    **_end_headings("origin", "pickup start from pickup_centroid start_station",
                    "pulocationid pickup_community_area"),
    **_end_headings("destination", "dropoff end to dropoff_centroid end_station",
                    "dolocationid dropoff_community_area"),
    **{name: [name] for name in TERMS}}


def read_renaming(text: str) -> dict[str, str]:
    renaming = {}
    for pair in filter(str.strip, text.split(",")):
        ours, equals, theirs = map(table.column_name, pair.partition("="))
        ours = f"{ours}_zone" if ours in ("origin", "destination") else ours
        if not equals or not (ours in HEADINGS or ours.startswith("load_")):
            raise Refusal(f"--columns: {pair!r} is not ours=theirs, where ours is one of "
                          f"{', '.join(HEADINGS)}, load_KIND")
        renaming[ours] = theirs
    return renaming


def read(path: Path, renaming: dict[str, str]) -> Iterator[Table]:
    """The rows, in one part or several."""
    with open(path, "rb") as file:
        is_parquet = file.read(4) == b"PAR1"
    if is_parquet:
        yield from _read_parquet(path)
        return
    times = [renaming["time"]] if "time" in renaming else HEADINGS["time"]
    try:
        yield table.read_either(path, [(name,) for name in times])[0]
    except table.NoHeader as refusal:
        raise Refusal(f"{refusal}; name it with --columns time=HEADING") from refusal


def match(headings: Iterable[str], renaming: dict[str, str],
          path: Path) -> tuple[dict[str, str], list[str]]:
    """The heading of each of our columns that is there, and the other headings."""
    free = [name for name in headings if name]
    for theirs in filter(None, renaming.values()):
        if theirs not in free:
            raise Refusal(f"{path}: has no column {theirs}, which --columns names")
    free = [name for name in free if name not in renaming.values()]
    found = {ours: next((name for name in names if name in free), "")
             for ours, names in HEADINGS.items()}
    found.update({name: name for name in free if name.startswith("load_")}, **renaming)
    if not found["time"]:
        raise Refusal(f"{path}: has no column time; name it with --columns time=HEADING")
    return ({ours: theirs for ours, theirs in found.items() if theirs},
            [name for name in free if name not in found.values()])


def is_ours(heading: str) -> bool:
    return heading.startswith("load_") or any(heading in names for names in HEADINGS.values())


def _read_parquet(path: Path) -> Iterator[Table]:
    import pyarrow
    import pyarrow.parquet
    first_row = 1
    try:
        with open(path, "rb") as file:
            for batch in pyarrow.parquet.ParquetFile(file).iter_batches(ROWS_AT_ONCE):
                progress(f"Reading {path.name}: row {first_row:,}")
                frame = batch.to_pandas(ignore_metadata=True).rename(columns=table.column_name)
                frame.index += first_row
                first_row += len(frame)
                yield _TypedTable(frame, path)
    except (pyarrow.ArrowException, OSError) as error:
        raise Refusal(f"{path}: is cut off or damaged ({error})") from error


class _TypedTable(Table):
    """Its cells are numbers and dates, which become text only when they are read."""

    def _cells(self, column: str) -> Array:
        cells = self.frame[column]
        if cells.ndim > 1:
            return super()._cells(column)
        if cells.dtype == object:  # which may hold lists, and those cannot be hashed
            cells = cells.map(str, na_action="ignore")
        codes, distinct = pd.factorize(cells)
        texts = [str(value).removesuffix(".0") for value in distinct.tolist()]
        return np.asarray(np.array([*texts, ""], object)[codes])
