"""Turns GTFS feeds into a timetable for a network: stations.csv and stop_times.csv."""
from __future__ import annotations

import argparse
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from . import flags, gtfs_stations, gtfs_trips
from .account import Account, progress
from .gtfs_calls import DAY
from .gtfs_feed import Feed
from .gtfs_trips import MODES, OTHER
from .network import NONE, Network
from .output import Output
from .values import Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("feeds", metavar="FEED", type=Path, nargs="+",
                        help="a ZIP archive or a folder")
    flags.add_network(parser)
    flags.add_days(parser, required=True)
    parser.add_argument("--hubs", metavar="LIST", default="rail,metro,ferry",
                        help=f"where rides may end and start: modes ({', '.join(MODES)}, {OTHER}) "
                             "and ids of stops, with commas between, or none [%(default)s]")
    parser.add_argument("--change", metavar="S", type=flags.number(0, 3600), default=120.0,
                        help="seconds to board, where the feed gives none [120]")
    flags.add_max_snap(parser, "a station")


def run(arguments: argparse.Namespace) -> Output:
    account = Account()
    feeds = [Feed(path) for path in arguments.feeds]
    days = range(arguments.date.toordinal(), arguments.date.toordinal() + arguments.days)
    hubs = _chosen_hubs(arguments.hubs, feeds)
    zero = feeds[0].start_of(days.start)
    all_calls: list[pd.DataFrame] = []
    all_stations: list[pd.DataFrame] = []
    for feed, prefix in zip(feeds, _prefixes(arguments.feeds)):
        calls = gtfs_trips.lay_out(feed, days, zero, account)
        stations = gtfs_stations.gather(feed, calls, hubs, arguments.change, account)
        station = stations.index.get_indexer(feed.stops.station)[calls.stop]
        all_calls.append(calls.assign(trip=prefix + calls.trip if prefix else calls.trip,
                                      station=station + sum(map(len, all_stations))))
        all_stations.append(stations.set_axis(prefix + stations.index.astype(object)))
    network = Network.read(arguments.network, account)
    progress("Placing the stations")
    stations = gtfs_stations.place(pd.concat(all_stations), network, arguments.max_snap)
    files = _tables(pd.concat(all_calls, ignore_index=True), stations, network)
    account.notes += _notes_on_the_clock(feeds[0], days)
    inside = [file for feed in feeds if feed.path.is_dir() for file in feed.path.iterdir()]
    return Output(files, account, inside)


def _chosen_hubs(text: str, feeds: list[Feed]) -> set[str]:
    hubs = {name.strip() for name in text.split(",")} - {"none", ""}
    for name in sorted(hubs - {*MODES, OTHER}):
        if not any(name in feed.stops.index or name in set(feed.stops.station) for feed in feeds):
            raise Refusal(f"--hubs: {name!r} is neither a stop_id nor one of {', '.join(MODES)}")
    return hubs


def _prefixes(paths: list[Path]) -> list[str]:
    """Ids are unique only within a feed, so with several each starts with its feed's name."""
    names = [path.resolve().stem for path in paths]
    if len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(names) + 1)]
    return [f"{name}:" for name in names] if len(names) > 1 else [""]


def _tables(calls: pd.DataFrame, stations: pd.DataFrame,
            network: Network) -> dict[str, pd.DataFrame]:
    account = network.account
    trip = pd.factorize(calls.trip)[0]
    near = stations.node.to_numpy()[calls.station] != NONE
    calls_inside = np.bincount(trip, near)
    kept = near & (calls_inside[trip] >= 2)
    if not kept.any():
        nearest = f"the nearest station is {stations.metres.min() / 1000:,.1f} km from it"
        cause = nearest if len(stations) else "no call has a known stop and a time"
        raise Refusal(". ".join([f"{network.name}: no trip calls twice near this network; {cause}",
                                 *account.notes]))
    account.dropped["trips with fewer than two calls near the network"] += (calls_inside < 2).sum()
    calls = calls[kept]
    listed = stations[stations.index.isin(stations.kept_as.iloc[calls.station.unique()])]
    listed = listed.assign(id=listed.index, node=network.nodes.id.to_numpy()[listed.node])
    account.kept.update({"stations": len(listed), "hubs": listed.hub.sum()})
    for mode, count in calls.drop_duplicates("trip")["mode"].value_counts().items():
        account.kept[f"trips by {mode}" if mode != OTHER else "trips of other modes"] = count
    account.kept["calls"] = len(calls)
    account.notes.append(f"A station is {listed.metres.mean():,.0f} m from its node on average, "
                         f"and {listed.metres.max():,.0f} m at most. Its change has that walk.")
    calls = calls.assign(station=stations.kept_as.to_numpy()[calls.station])
    return {"stations.csv": listed[["id", "node", "change", "hub"]],
            "stop_times.csv": calls[["trip", "station", "arrival", "departure", "board", "alight"]]}


def _notes_on_the_clock(feed: Feed, days: range) -> list[str]:
    notes = [f"Times are seconds from the start of {date.fromordinal(days.start)} in "
             f"{feed.time_zone}."]
    for day in days:
        if feed.start_of(day) - feed.start_of(day - 1) != DAY:
            notes.append(f"The clocks change on {date.fromordinal(day)}. Seconds count on through "
                         "the change, from 12 hours before noon of the first day.")
    return notes
