"""Makes stations of a feed's stops, and puts them on the network.

Stations are a frame by id with lat, lon, hub and change, and once they are placed a node.
"""
from __future__ import annotations

import numpy as np
import pandas as pd

from . import geometry, values
from .account import Account
from .arrays import Array
from .gtfs_feed import Feed
from .network import NONE, Network
from .places import WALKING_SPEED, Ground

TAKES_TIME, NOT_POSSIBLE = 2, 3  # transfer_type
NARROWED_BY = "from_route_id", "to_route_id", "from_trip_id", "to_trip_id"


def gather(feed: Feed, calls: pd.DataFrame, hubs: set[str], change: float,
           account: Account) -> pd.DataFrame:
    """The stations that have calls. `hubs` holds modes and ids of stops."""
    stops = feed.stops
    used = stops.iloc[calls.stop.unique()].sort_index()
    # A feed may name a parent that it does not list.
    middles = pd.DataFrame(geometry.in_space(used.lat, used.lon)).groupby(
        used.station.to_numpy()).mean()
    lat, lon = geometry.in_degrees(middles.to_numpy())
    stations = stops[["lat", "lon"]].reindex(middles.index).fillna(
        pd.DataFrame({"lat": lat, "lon": lon}, middles.index))
    chosen = {*stops.station.iloc[calls.stop[calls["mode"].isin(hubs)].unique()],
              *stops.station[stops.index.isin(hubs)], *hubs}
    stations = stations.assign(hub=stations.index.isin(chosen))
    return stations.assign(change=_changes(feed, stations, change, account))


def _changes(feed: Feed, stations: pd.DataFrame, usual: float, account: Account) -> Array:
    """A station has one time for all changes, so it takes the longest that the feed asks for. Of
    one from another station, the walk between the two is a part."""
    rows = feed.read("transfers.txt", "transfer_type", required=False)
    kind = rows.numbers("transfer_type", 0)
    least = rows.parse("min_transfer_time", values.duration, np.nan).astype(float)
    source, target = (
        stations.index.get_indexer(ids.map(feed.stops.station).fillna(ids))
        for ids in (pd.Series(rows.text(end, ""), dtype=object)
                    for end in ("from_stop_id", "to_stop_id")))
    general = np.all([rows.text(column, "") == "" for column in NARROWED_BY], axis=0)
    account.dropped["rules for changes between single routes or trips"] += (~general).sum()
    account.dropped["bans on a change"] += (general & (kind == NOT_POSSIBLE)).sum()
    counts = general & (kind == TAKES_TIME) & (source >= 0) & (target >= 0) & ~np.isnan(least)
    source, target, least = source[counts], target[counts], least[counts]
    points = geometry.in_space(stations.lat, stations.lon)
    change = np.full(len(stations), usual)
    change[target[source == target]] = 0
    np.maximum.at(change, target,
                  least - geometry.distances(points[source], points[target]) / WALKING_SPEED)
    account.changed["stations with the feed's own time to change"] += (change != usual).sum()
    return change


def place(stations: pd.DataFrame, network: Network, furthest: float) -> pd.DataFrame:
    """Adds the node, or NONE, and the way from there to `change`. `kept_as` is the station that
    stands for each: hubs may not share a node, so those that would become one."""
    ground, account = Ground(network), network.account
    lat, lon = stations.lat.to_numpy(), stations.lon.to_numpy()
    metres, node = network.nearest(ground.walkways, lat, lon)
    to_stop, stop = network.nearest(ground.stops, lat, lon)
    hub = stations.hub.to_numpy() & (to_stop <= furthest)
    metres, node = np.where(hub, to_stop, metres), np.where(hub, stop, node)
    near = metres <= furthest
    account.dropped[f"stations over {furthest:,.0f} m from the network"] += (~near).sum()
    account.changed[f"stations that are no hub, with no stop within {furthest:,.0f} m"] += (
        stations.hub & near & ~hub).sum()
    placed = stations.assign(node=np.where(near, node, NONE), hub=hub, metres=metres,
                             change=stations.change + metres / WALKING_SPEED,
                             kept_as=stations.index)
    shared = placed[hub].groupby("node")
    placed.loc[hub, "kept_as"] = shared.kept_as.transform("first")
    placed.loc[hub, "change"] = shared.change.transform("max")
    account.changed["hubs joined to another at the same node"] += (
        placed.kept_as != placed.index).sum()
    return placed
