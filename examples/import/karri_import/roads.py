"""Makes a network fit to dispatch on: no vehicle can be stranded, and riders can reach a stop.

A converter calls keep_main_roads(), splits junctions, settles the stops, and then calls
connect_riders().
"""
from __future__ import annotations

import numpy as np

from . import graph
from .account import progress
from .arrays import Array
from .network import NONE, Network
from .values import Refusal

WALKING_SPEED = 1.25  # m/s, as in the paper
FASTEST_WALKABLE_ROAD = 28  # m/s, just over 100 km/h; for sources that know no footpaths
LONGEST_CONNECTOR = 375  # metres: the default walking radius of 300 s
LONGEST_EDGE = 24 * 3600  # seconds. Modellers close a road by making it take for ever.


def walk_along_roads(network: Network, too_fast: Array) -> None:
    """For a source that does not say where people walk: along the other edges, both ways."""
    edges = network.edges
    edges["walk"] = (edges.length / WALKING_SPEED).mask(too_fast)
    network.account.changed["links too fast to walk along"] += too_fast.sum()
    source, target = network.ends("walk")
    one_way = ~np.isin(target * len(network) + source, source * len(network) + target)
    length = edges.length.to_numpy()[~too_fast][one_way]
    network.add_edges(source=target[one_way], target=source[one_way], length=length,
                      walk=length / WALKING_SPEED)


def close(network: Network, mode: str, edges: Array, kind: str) -> None:
    """Closes the edges in a mask to "drive" or "walk", and counts those that were open."""
    network.account.dropped[kind] += network.edges[mode][edges].count()
    network.edges.loc[edges, mode] = np.nan


def keep_main_roads(network: Network) -> None:
    """Closes to vehicles all but the largest strongly connected roads."""
    progress("Finding the main roads")
    edges = network.edges
    close(network, "drive", edges.drive > LONGEST_EDGE,
          "drivable edges that take over a day, and so are closed")
    close(network, "walk", edges.walk > LONGEST_EDGE, "walkable edges that take over a day")
    main = graph.main_component(len(network), *network.ends("drive"))
    if main.sum() < 2:
        raise Refusal(f"{network.name}: has no roads on which a vehicle can drive away and come "
                      "back")
    close(network, "drive", ~(main[edges.source] & main[edges.target]),
          "drivable edges off the main network (islands, one-way traps)")


def connect_riders(network: Network, stops: Array, source: object,
                   speed: float = WALKING_SPEED) -> None:
    """Sets the stops, to those in the mask that are on the main roads. Drops the paths that lead to
    none, and sees to it that riders can get from a road to the stops near it."""
    progress("Joining paths and stops")
    on_road = network.on_road()
    stops = stops & on_road
    if not stops.any():
        raise Refusal(f"{source}: has no place where a vehicle may stop")
    labels = graph.components(len(network), *network.ends("walk"))
    served = np.isin(labels, labels[stops])
    close(network, "walk", ~served[network.edges.source], "walkable edges that lead to no stop")
    network.edges = network.edges.dropna(how="all", subset=["drive", "walk"]).reset_index(drop=True)

    pathless, nearest, metres = _connectors(network, np.flatnonzero(on_road & ~served), stops)
    # A rider boards at a split junction from whichever side the vehicle comes.
    junction = network.nodes.junction.to_numpy()
    copies = np.flatnonzero((junction != NONE) & stops[junction])
    network.nodes["stop"] = stops | network.mask(copies)
    one, other = np.r_[pathless, junction[copies]], np.r_[nearest, copies]
    length = np.tile(np.r_[metres, np.zeros(len(copies))], 2)
    network.add_edges(source=np.r_[one, other], target=np.r_[other, one], length=length,
                      walk=length / speed)


def count_unused_nodes(network: Network) -> None:
    """For a source whose every node is meant to be one of ours."""
    used = network.mask(network.edges.source, network.edges.target)
    network.account.dropped["nodes left without an edge"] += (~used).sum()


def _connectors(network: Network, pathless: Array,
                stops: Array) -> tuple[Array, Array, Array]:
    """Joins each road node without a path (on a motorway, say) to the nearest stop, so that a trip
    can name that place. Returns those nodes, their stops, and the metres between.

    Such a connector is its node's only path. So it opens no short cut, and puts no one on foot on
    the motorway.
    """
    places, changed = network.nodes.iloc[pathless], network.account.changed
    metres, nearest = network.nearest(stops, places.lat, places.lon)
    near = metres <= LONGEST_CONNECTOR
    changed["road nodes without a path, joined on foot to the nearest stop"] += near.sum()
    changed["road nodes left without a path, as no stop is near"] += (~near).sum()
    return pathless[near], nearest[near], metres[near]
