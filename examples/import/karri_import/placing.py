"""Puts vehicles, stops and the ends of trips on the main roads, and accounts for each move.

Places are a frame with node, lat and lon. Those that are only a position have NONE for a node.
"""
from __future__ import annotations

import numpy as np
import pandas as pd

from . import geometry
from .arrays import Array
from .network import NONE, Network

FURTHEST_FROM_ROAD = 500  # metres, as karri-sim's default for a position
ROAD_SAMPLING = 100  # metres between the points that stand for a road


def at_nodes(network: Network, nodes: Array) -> pd.DataFrame:
    return pd.DataFrame({"lat": network.nodes.lat.to_numpy()[nodes],
                         "lon": network.nodes.lon.to_numpy()[nodes], "node": nodes})


class Placer:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._account = network.account
        self._moves = np.zeros(0)

    def depots(self, places: pd.DataFrame, kind: str) -> Array:
        """The nearest nodes, however far those are."""
        return self._place(places, kind, anywhere=True)

    def stops(self, places: pd.DataFrame) -> Array:
        nodes = self._place(places, "stops")
        self._account.dropped[f"stops over {FURTHEST_FROM_ROAD} m from the main network"] += (
            nodes == NONE).sum()
        return np.extract(nodes != NONE, nodes)

    def requests(self, trips: pd.DataFrame, origins: pd.DataFrame, destinations: pd.DataFrame,
                 names: Array) -> pd.DataFrame:
        """The table for requests.csv, from `trips` with id, time, riders and their own terms.

        What is far from every road stays a position. karri-sim then counts the trip as rejected,
        where dropping it would flatter the share that is served.
        """
        table = trips.dropna(axis=1, how="all").copy()  # a term that no request uses is left out
        for column, (end, places) in enumerate([("origin", origins),
                                                ("destination", destinations)], 2):
            nodes = self._place(places, "trip ends")
            far = nodes == NONE
            table.insert(column, end, np.where(far, "", names[nodes]))
            if far.any():
                table[[f"{end}_lat", f"{end}_lon"]] = places[["lat", "lon"]][far]
            self._account.changed[f"trip ends over {FURTHEST_FROM_ROAD} m from the main network, "
                                  "left where they are"] += far.sum()
        self._account.kept["requests"] = len(table)
        self._account.kept["requests that are booked ahead"] = trips.earliest.count()
        return table.sort_values("time", kind="stable")

    def note_moves(self) -> None:
        if self._moves.any():
            self._account.notes.append(f"The furthest move was {self._moves.max():,.0f} m, and the "
                                       f"mean {self._moves.mean():,.0f} m.")

    def _place(self, places: pd.DataFrame, kind: str, anywhere: bool = False) -> Array:
        nodes, on_road = np.array(places.node, int), self._network.on_road()
        off = (nodes == NONE) | ~on_road[nodes]
        if not off.any():
            return nodes
        lat, lon = places.lat.to_numpy()[off], places.lon.to_numpy()[off]
        metres, nearest = self._network.nearest(on_road, lat, lon)
        near = (metres <= FURTHEST_FROM_ROAD) | anywhere
        if not near.all():
            near |= self._metres_to_a_road(lat, lon) <= FURTHEST_FROM_ROAD
        nodes[off] = np.where(near, nearest, NONE)
        self._account.changed[f"{kind} moved to the nearest node of the main network"] += near.sum()
        self._moves = np.r_[self._moves, metres[near]]
        return nodes

    def _metres_to_a_road(self, lat: Array, lon: Array) -> Array:
        """Links can be kilometres long, so a road may be near where no node is."""
        starts, ends = map(self._network.points, self._network.ends("drive"))
        _, roadside = geometry.points_between(starts, ends, ROAD_SAMPLING)
        return geometry.nearest(roadside, geometry.in_space(lat, lon))[0]
