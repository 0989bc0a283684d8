"""Lays a feed's trips out on the days that are asked for, on one clock.

A *run* is one departure of a trip: on one day, and for a trip in frequencies.txt at one time.
"""
from __future__ import annotations

from datetime import date

import numpy as np
import pandas as pd

from . import gtfs_calls, values
from .account import Account
from .arrays import Array, ranks
from .gtfs_calls import DAY
from .gtfs_feed import Feed, clock_time
from .values import Refusal

MOST_CALLS = 50_000_000

# By route_type: the reference's own, and the hundreds of the extended types.
MODES = {"tram": (0, 5, 900), "metro": (1, 12, 400, 500, 600), "rail": (2, 100, 300),
         "bus": (3, 11, 200, 700, 800), "ferry": (4, 1000, 1200), "cable": (6, 7, 1300, 1400)}
OTHER = "other"


def _mode(text: str, where: str) -> str:
    code = values.amount(text, where)
    code = code if code < 100 else code // 100 * 100
    return next((mode for mode, codes in MODES.items() if code in codes), OTHER)


def lay_out(feed: Feed, days: range, zero: float, account: Account) -> pd.DataFrame:
    """The calls of all runs, each run's together: trip (the run's name), mode, stop, arrival and
    departure in seconds from the Unix time `zero`, board and alight."""
    trips = _read_trips(feed)
    if not any(trips.service.isin(feed.services_on(day)).any() for day in days):
        asked = " to ".join(str(date.fromordinal(day)) for day in sorted({days[0], days[-1]}))
        raise Refusal(f"{feed.path}: has no service on {asked}; {feed.dates_covered()}")
    calls = gtfs_calls.read(feed, trips.index, account)
    counts = np.bincount(calls.trip, minlength=len(trips))
    spans = calls.groupby("trip").departure.agg(["first", "last"]).reindex(range(len(trips)))
    daily = _daily_runs(feed, trips, spans["first"].to_numpy(), account)
    daily = daily[counts[daily.trip] > 0]
    daily = daily.assign(end=spans["last"].to_numpy()[daily.trip] + daily.later,
                         service=trips.service.to_numpy()[daily.trip], calls=counts[daily.trip])
    runs = _on_days(feed, daily, days, zero, account)
    account.dropped["trips of other days"] += daily.trip.nunique() - runs.trip.nunique()
    sizes = runs.calls.to_numpy(int)
    run = np.repeat(np.arange(len(runs)), sizes)
    first_call = (np.cumsum(counts) - counts)[runs.trip.to_numpy(int)]
    calls = calls.iloc[first_call[run] + ranks(sizes)].reset_index(drop=True)
    later = runs.later.to_numpy()[run]
    calls = calls.assign(mode=pd.Categorical(trips["mode"], [*MODES, OTHER])[calls.trip.to_numpy()],
                         trip=runs.name.to_numpy()[run],
                         arrival=(calls.arrival + later).clip(lower=0).round().astype(np.int64),
                         departure=(calls.departure + later).round().astype(np.int64))
    return calls[calls.departure >= 0]


def _read_trips(feed: Feed) -> pd.DataFrame:
    routes = feed.read_unique("routes.txt", "route_id", "route_type")
    trips = feed.read_unique("trips.txt", "route_id", "service_id", "trip_id")
    route = trips.find("route_id", routes.ids("route_id"), "routes.txt")
    return pd.DataFrame({"service": trips.text("service_id"),
                         "mode": routes.parse("route_type", _mode)[route]}, trips.ids("trip_id"))


def _daily_runs(feed: Feed, trips: pd.DataFrame, first_departure: Array,
                account: Account) -> pd.DataFrame:
    """Each run's trip, its name, and how much later it is than stop_times.txt says."""
    rows = feed.read("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs",
                     required=False)
    trip = trips.index.get_indexer(rows.text("trip_id"))
    account.dropped["frequencies of trips that trips.txt lacks"] += (trip < 0).sum()
    rows, trip = rows.only(trip >= 0), trip[trip >= 0]
    start, end = (rows.parse(name, clock_time).astype(float) for name in ("start_time", "end_time"))
    headway = rows.parse("headway_secs", values.duration).astype(float)
    rows.refuse(headway < 1, "headway_secs", "is less than a second")
    rows.refuse(end < start, "end_time", "is before start_time; past midnight, write 25:00:00")
    counts = np.ceil((end - start) / headway).astype(int)  # none leaves at end_time itself
    _check_size(counts.sum(), feed)
    row = np.repeat(np.arange(len(rows)), counts)
    leaves = (start[row] + ranks(counts) * headway[row]).astype(int)
    names = [f"{name}@{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}"
             for name, time in zip(trips.index[trip[row]], leaves.tolist())]
    repeated = pd.DataFrame({"trip": trip[row], "name": pd.Series(names, dtype=object),
                             "later": leaves - first_departure[trip[row]]}).drop_duplicates("name")
    single = np.setdiff1d(np.arange(len(trips)), trip)
    return pd.concat([pd.DataFrame({"trip": single, "name": trips.index[single], "later": 0.0}),
                      repeated], ignore_index=True)


def _on_days(feed: Feed, daily: pd.DataFrame, days: range, zero: float,
             account: Account) -> pd.DataFrame:
    """With the runs of earlier days that are still under way. Those of the first day keep their
    names, and the others' end in their date."""
    days_back = int(np.max(daily.end.to_numpy(), initial=0) // DAY) + 1
    found, total = [], 0
    for day in range(days.start - days_back, days.stop):
        offset = feed.start_of(day) - zero
        runs = daily[daily.service.isin(feed.services_on(day)) & (daily.end + offset > 0)]
        total += runs.calls.sum()
        _check_size(total, feed)
        suffix = "" if day == days.start else f"/{date.fromordinal(day)}"
        found.append(runs.assign(later=runs.later + offset, name=runs.name + suffix))
        if day < days.start:
            account.changed["trips of the days before, kept from midnight on"] += len(runs)
    return pd.concat(found, ignore_index=True)


def _check_size(calls: int, feed: Feed) -> None:
    if calls > MOST_CALLS:
        raise Refusal(f"{feed.path}: has more than the limit of {MOST_CALLS:,} calls on those days")
