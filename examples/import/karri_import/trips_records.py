"""Opens a file of trip records, as CSV or Parquet, and finds our columns among its headings."""
from __future__ import annotations

import re
from pathlib import Path
from typing import Iterable

import numpy as np
import pandas as pd

from . import table
from .table import Table
from .values import Refusal

TERMS = ("radius max_wait stop_time max_trip max_ride hard_wait origin_walk destination_walk"
         ).split()


def _end_headings(end: str, words: str, zones: str) -> dict[str, list[str]]:
    def named(*tails: str) -> list[str]:
        return [f"{word}_{tail}" for word in (end, *words.split()) for tail in tails]
    return {f"{end}_lat": named("lat", "latitude"),
            f"{end}_lon": named("lon", "lng", "longitude"),
            f"{end}_zone": [*named("zone", "zone_id", "taz"), *zones.split(), end]}


# Each of our columns, with the headings that it goes by, best first.
HEADINGS = {
    "time": ["time", "request_time", "request_datetime", "tpep_pickup_datetime",
             "lpep_pickup_datetime", "trip_pickup_datetime", "pickup_datetime", "pickup_time",
             "trip_start_timestamp", "started_at", "starttime", "start_time", "departure_time"],
    "date": ["date", "service_date", "trip_date", "pickup_date", "start_date", "day"],
    "id": ["id", "trip_id", "ride_id", "request_id"],
    "riders": ["riders", "passenger_count", "passengers", "party_size", "pax"],
    "earliest": ["earliest"], "arrive_by": ["arrive_by"],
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


def read(path: Path, renaming: dict[str, str]) -> tuple[Table, dict[str, str], list[str]]:
    """The rows, the heading of each of our columns that is there, and the other headings."""
    with open(path, "rb") as file:
        is_parquet = file.read(4) == b"PAR1"
    if is_parquet:
        return _read_parquet(path, renaming)
    times = [renaming["time"]] if "time" in renaming else HEADINGS["time"]
    try:
        rows, _ = table.read_either(path, [(name,) for name in times])
    except table.NoHeader as refusal:
        raise Refusal(f"{refusal}; name it with --columns time=HEADING") from refusal
    return rows, *_match(rows.frame.columns, renaming, path)


def _match(headings: Iterable[str], renaming: dict[str, str],
           path: Path) -> tuple[dict[str, str], list[str]]:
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


def _read_parquet(path: Path, renaming: dict[str, str]) -> tuple[Table, dict[str, str], list[str]]:
    import pyarrow
    import pyarrow.parquet
    try:
        with open(path, "rb") as file:
            source = pyarrow.parquet.ParquetFile(file)
            names = {table.column_name(name): name for name in source.schema_arrow.names}
            columns, others = _match(names, renaming, path)
            frame = source.read(list({names[name] for name in columns.values()})).to_pandas(
                ignore_metadata=True)
    except (pyarrow.ArrowException, OSError) as error:
        raise Refusal(f"{path}: is cut off or damaged ({error})") from error
    times = {columns.get(name) for name in ("time", "earliest", "arrive_by")}
    cells = {name: frame[names[name]] for name in columns.values()}
    frame = pd.DataFrame({name: column if name in times and column.dtype.kind == "M"
                          else _as_text(column) for name, column in cells.items()})
    frame.index += 1
    return Table(frame, path), columns, others


def _as_text(column: pd.Series) -> pd.Series:
    codes, distinct = pd.factorize(column)
    texts = [re.sub(r" 00:00:00$", "", str(value)) for value in distinct]
    return pd.Series(np.array([*texts, ""], object)[codes], dtype=object)
