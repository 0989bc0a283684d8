"""Reads a FleetPy demand file, of riders or of parcels, with each request's own terms."""
from __future__ import annotations

import math
from pathlib import Path
from typing import Callable

import numpy as np
import pandas as pd
from scipy.sparse import csgraph

from . import placing, table, values
from .arrays import Array
from .network import Network
from .placing import Placer
from .table import Table
from .values import LONGEST_DURATION, Refusal

INDICES = {"node_index", "from_node", "to_node", "start", "end", "request_id", "travel_time_folder"}
UNUSED_COLUMNS = ("latest_decision_time", "max_fare", "parcel_earliest_dropoff_time")
TIMES_AT_ONCE = 2_000_000  # from origins to nodes


def read_table(path: Path, *columns: str) -> Table:
    """Any of FleetPy's, in which pandas may have written an index as 7.0."""
    rows = table.read(path, *columns)
    for column in INDICES.intersection(rows.frame):
        rows.frame[column] = pd.Series(rows.text(column, ""), rows.frame.index, object).str.replace(
            r"(?<=\d)[.,]0{1,2}$", "", regex=True)
    return rows


def read(path: Path, network: Network, ids: pd.Index, placer: Placer) -> pd.DataFrame:
    """The table for requests.csv."""
    rows, account = read_table(path, "rq_time", "start", "end"), network.account
    if not len(rows):
        raise Refusal(f"{path}: has no requests")
    time = rows.parse("rq_time", values.seconds)
    sets_out = np.fmax(time, _term(rows, "earliest_pickup_time", "parcel_earliest_pickup_time"))
    wait = _term(rows, "latest_pickup_time", "parcel_latest_pickup_time") - sets_out
    account.changed["latest pickup times before the earliest, moved to it"] += (wait < 0).sum()
    parcels = _term(rows, "parcel_size", reader=values.count)
    account.changed["parcels, which also take a seat"] += (parcels > 0).sum()
    for column in UNUSED_COLUMNS:
        account.dropped[f"values of {column}"] += (~np.isnan(_term(rows, column))).sum()
    trips = pd.DataFrame({
        # FleetPy falls back on the row's number.
        "id": rows.ids("request_id") if rows.has("request_id") else np.arange(len(rows)),
        "time": time, "riders": rows.parse("number_passenger", values.count, 1),
        "earliest": np.where(sets_out > time, sets_out, np.nan),
        "arrive_by": _term(rows, "parcel_latest_dropoff_time"),
        "max_wait": wait.clip(0, LONGEST_DURATION),
        "max_ride": _term(rows, "max_rel_detour", reader=values.amount_or_infinity),
        "load_parcel": np.nan_to_num(parcels).astype(int) if (parcels > 0).any() else None,
        "hard_wait": pd.Series(1, range(len(rows)), object).mask(np.isnan(wait))})
    origins, destinations = (placing.at_nodes(network, rows.find(end, ids))
                             for end in ("start", "end"))
    requests = placer.requests(trips, origins, destinations, network.names())
    if "max_ride" in requests:  # which so far is the detour, in per cent of the direct drive
        direct = _direct_drives(network, ids.get_indexer(requests.origin),
                                ids.get_indexer(requests.destination), requests.max_ride.notna())
        requests["max_ride"] = (direct * (1 + requests.max_ride / 100)).clip(upper=LONGEST_DURATION)
    return requests


def _term(rows: Table, *columns: str,
          reader: Callable[[str, str], float] = values.deadline) -> Array:
    """From the first column that sets it, or else NaN. FleetPy takes 0 for no value, and pandas may
    write that as nan."""
    def value(text: str, where: str) -> float:
        return math.nan if text.lower() == "nan" or not text.strip("0.") else reader(text, where)

    found = np.full(len(rows), np.nan)
    for column in columns:
        found = np.where(np.isnan(found), rows.parse(column, value, math.nan), found)
    return found


def _direct_drives(network: Network, origin: Array, destination: Array,
                   wanted: pd.Series) -> Array:
    """The seconds, or NaN for a trip that is off the network or goes nowhere."""
    drives, roads = np.full(len(origin), np.nan), network.matrix("drive")
    trips = np.flatnonzero(wanted & (origin >= 0) & (destination >= 0) & (origin != destination))
    trips = trips[np.argsort(origin[trips])]
    starts, firsts, start = np.unique(origin[trips], return_index=True, return_inverse=True)
    firsts, step = np.r_[firsts, len(trips)], max(TIMES_AT_ONCE // len(network), 1)
    for low in range(0, len(starts), step):
        some = slice(firsts[low], firsts[min(low + step, len(starts))])
        times = csgraph.dijkstra(roads, indices=starts[low:low + step])
        drives[trips[some]] = times[start[some] - low, destination[trips[some]]]
    return drives
