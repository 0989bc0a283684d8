"""Reads stop_times.txt: each trip's calls in order, with times that are all there and never fall.

Calls are a frame with trip and stop (rows of their tables), arrival, departure, board and alight.
"""
from __future__ import annotations

import numpy as np
import pandas as pd

from . import geometry
from .account import Account
from .arrays import Array
from .gtfs_feed import Feed, clock_time

DAY = 24 * 3600
NOT_AVAILABLE = 1  # pickup_type and drop_off_type; with 2 and 3 one phones or tells the driver


def read(feed: Feed, trips: pd.Index, account: Account) -> pd.DataFrame:
    rows = feed.read("stop_times.txt", "trip_id", "stop_id", "stop_sequence")
    calls = pd.DataFrame({
        "trip": trips.get_indexer(rows.text("trip_id")),
        "stop": feed.stops.index.get_indexer(rows.text("stop_id", "")),
        "sequence": rows.numbers("stop_sequence"),
        "arrival": rows.parse("arrival_time", clock_time, np.nan).astype(float),
        "departure": rows.parse("departure_time", clock_time, np.nan).astype(float),
        "board": rows.numbers("pickup_type", 0) != NOT_AVAILABLE,
        "alight": rows.numbers("drop_off_type", 0) != NOT_AVAILABLE,
        "along": rows.numbers("shape_dist_traveled", np.nan)})

    def drop(wrong: Array, kind: str) -> pd.DataFrame:
        if wrong.any():
            account.dropped[kind] += wrong.sum()
            account.notes.append(f"The first of the {kind}: {rows.where(calls.index[wrong][0])}")
        return calls[~wrong] if wrong.any() else calls

    if rows.has("start_pickup_drop_off_window"):
        calls = drop(rows.text("start_pickup_drop_off_window", "") != "", "on-demand calls")
    calls = drop(calls.trip.to_numpy() < 0, "calls of trips that trips.txt lacks")
    is_placed = np.r_[feed.stops.lat.notna() & feed.stops.lon.notna(), False]
    calls = drop(~is_placed[calls.stop], "calls at stops that stops.txt lacks or does not place")
    calls = calls.iloc[np.lexsort((calls.sequence, calls.trip))]
    same = calls[["trip", "sequence"]].diff().eq(0).all(axis=1)
    calls = drop(same.to_numpy(), "calls that repeat a stop_sequence")
    calls = calls.assign(arrival=calls.arrival.fillna(calls.departure),
                         departure=calls.departure.fillna(calls.arrival))
    calls = drop(_beyond_the_times(calls), "calls before a trip's first time or after its last")
    calls, falls = _carry_past_midnight(calls, account)
    for row in calls.index[falls][:1]:
        account.notes.append(f"The first time that falls within a trip: {rows.where(row)}")
    account.dropped["trips whose times fall"] += calls.trip[falls].nunique()
    calls = calls[~calls.trip.isin(calls.trip[falls])]
    calls = _fill_blanks(calls, feed.stops, account)
    return calls.drop(columns=["sequence", "along"]).reset_index(drop=True)


def _beyond_the_times(calls: pd.DataFrame) -> Array:
    timed = calls.trip.where(calls.arrival.notna())
    return np.asarray((timed.ffill() != calls.trip) | (timed.bfill() != calls.trip))


def _carry_past_midnight(calls: pd.DataFrame, account: Account) -> tuple[pd.DataFrame, Array]:
    """Some feeds go from 23:58 to 00:02, where the reference asks for 24:02. Also returns the calls
    at which the time still falls."""
    times = pd.Series(calls[["arrival", "departure"]].to_numpy().ravel())
    trip = np.repeat(calls.trip.to_numpy(), 2)
    steps = times.ffill().diff().where(np.diff(trip, prepend=-1) == 0, 0)
    wraps = (steps < -DAY / 2) & (steps > -DAY)
    if wraps.any():
        account.changed["trips whose times start again at midnight, counted on"] += len(
            set(trip[wraps]))
        times += DAY * wraps.groupby(trip).cumsum()
    arrival, departure = times.to_numpy().reshape(-1, 2).T
    falls = ((steps < 0) & ~wraps).to_numpy().reshape(-1, 2).any(axis=1)
    return calls.assign(arrival=arrival, departure=departure), falls


def _fill_blanks(calls: pd.DataFrame, stops: pd.DataFrame, account: Account) -> pd.DataFrame:
    """Shares the time between two timed calls by distance: along the shape, or straight."""
    blank = calls.arrival.isna()
    if not blank.any():
        return calls
    account.changed["blank times filled in by distance"] += blank.sum()
    points = geometry.in_space(stops.lat, stops.lon)[calls.stop]
    straight = np.r_[0, geometry.distances(points[1:], points[:-1])]
    shaped = calls.along.diff()
    is_first = calls.trip.diff() != 0
    has_shape = ((shaped > 0) | is_first).groupby(calls.trip).transform("all")
    # A millimetre more for each step shares the time equally among stops in one place.
    along = shaped.where(has_shape, straight + 1e-3).mask(is_first, 0).cumsum()
    before, after = along.mask(blank).ffill(), along.mask(blank).bfill()
    leaves, arrives = calls.departure.ffill(), calls.arrival.bfill()
    times = leaves + (arrives - leaves) * (along - before) / (after - before)
    return calls.assign(arrival=calls.arrival.fillna(times),
                        departure=calls.departure.fillna(times))
