"""Where on a network riders can be, and random places within zones or the cells of a grid."""
from __future__ import annotations

import numpy as np
import pandas as pd

from . import graph
from .arrays import Array
from .network import Network
from .values import Refusal

WALKING_SPEED = 1.25  # metres a second, as in libkarri
# What tables call the two columns of a position.
POSITIONS = [("lat", "lon"), ("latitude", "longitude"), ("lat", "lng"), ("stop_lat", "stop_lon"),
             ("y", "x")]


class Ground:
    """Masks of nodes. `stops` are the meeting points of the main roads that one can walk to, and
    `walkways` the nodes that footpaths join to those. In a network for driving alone, both are all
    of those meeting points."""

    def __init__(self, network: Network) -> None:
        size, roads, paths = len(network), network.ends("drive"), network.ends("walk")
        self.stops = network.mask(*roads) & network.nodes.stop.to_numpy()
        if self.stops.any():
            self.stops &= graph.main_component(size, *roads)
        if not self.stops.any():
            raise Refusal(f"{network.name}: has no node on its main roads where vehicles may stop")
        self.walkways = self.stops
        if (self.stops & network.mask(*paths)).any():
            self.stops = self.stops & network.mask(*paths)
            parts = graph.components(size, *paths, "strong")
            self.walkways = np.isin(parts, parts[self.stops])


class Spots:
    """The positions that stand for each of some areas: its walkways, so that trips start where the
    streets are and not in a lake. An area that has none has its `middle`."""

    def __init__(self, network: Network, area: Array, node: Array,
                 middles: pd.DataFrame) -> None:
        """`node[k]` lies in `area[k]`, which is a row of `middles`."""
        self.is_bare = np.bincount(area, minlength=len(middles)) == 0
        self._positions = np.r_[network.nodes[["lat", "lon"]].to_numpy()[node],
                                middles[["lat", "lon"]].to_numpy()[self.is_bare]]
        self._order, self._first = graph.by_source(
            len(middles), np.r_[area, np.flatnonzero(self.is_bare)].astype(int))

    def draw(self, areas: Array, random: np.random.Generator) -> Array:
        """A row of latitude and longitude for each."""
        picks = random.integers(self._first[areas], self._first[areas + 1])
        return np.asarray(self._positions[self._order[picks]])


def end_columns(origins: Array, destinations: Array) -> dict[str, Array]:
    """For requests.csv."""
    return {"origin_lat": origins[:, 0], "origin_lon": origins[:, 1],
            "destination_lat": destinations[:, 0], "destination_lon": destinations[:, 1]}
