"""Makes a copy of a network with a service area, with chosen stops, or with both."""
from __future__ import annotations

import argparse
import json
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from . import flags, table
from .account import Account
from .arrays import Array
from .gtfs_feed import Feed
from .network import Network
from .output import Output
from .places import POSITIONS, Ground
from .values import Refusal

CARRIED_OVER = "edges.csv", "credit.txt", "access.txt", "area.geojson", "edge-times.csv"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_network(parser)
    parser.add_argument("--area", metavar="SHAPES", type=Path,
                        help="the service area, as GeoJSON, a shapefile or a GeoPackage")
    parser.add_argument("--stops", metavar="FILE", type=Path, action="append", default=[],
                        help="stop only at these: a GTFS feed, or CSV with lat and lon; may repeat")
    parser.add_argument("--stop-spacing", metavar="M", type=flags.number(1, 100_000),
                        help="stop only every M metres, and at any --stops")
    flags.add_max_snap(parser, "a stop")


def run(arguments: argparse.Namespace) -> Output:
    if not (arguments.area or arguments.stops or arguments.stop_spacing):
        raise Refusal("give --area, --stops or --stop-spacing")
    network = Network.read(arguments.network, Account())
    carried = [path for name in CARRIED_OVER if (path := arguments.network / name).is_file()]
    texts = {path.name: table.read_text(path) for path in carried}
    candidates, inside = Ground(network).stops, np.ones(len(network), bool)
    if arguments.area:
        inside, texts["area.geojson"] = _read_area(arguments.area, network, candidates)
    stops = network.nodes.stop.to_numpy() & inside
    if arguments.stops or arguments.stop_spacing:
        listed = [_listed_stops(path, network, candidates, inside, arguments.max_snap)
                  for path in arguments.stops]
        stops = network.mask(*listed)
    if arguments.stop_spacing:
        stops = _spread(network, candidates & inside, stops, arguments.stop_spacing)
    network.nodes["stop"] = stops
    network.account.kept[f"nodes where vehicles may stop, of {len(network):,}"] = stops.sum()
    files = {"nodes.csv": network.nodes[["id", "lat", "lon", "stop"]], **texts}
    return Output(files, network.account, [arguments.network / "nodes.csv", *carried])


def _read_area(path: Path, network: Network, candidates: Array) -> tuple[Array, str]:
    """Whether each node is inside, and the text of area.geojson."""
    from . import shapes  # its packages are slow to load, and only this needs them
    features = shapes.read(path, network.account)
    area = shapes.union([part for parts in features.polygons for part in parts])
    inside = shapes.contains(area, network.nodes.lon.to_numpy(), network.nodes.lat.to_numpy())
    if not (inside & candidates).any():
        raise shapes.fail_to_meet(path, area, network)
    network.account.kept["nodes inside the service area"] = inside.sum()
    feature = {"type": "Feature", "properties": {}, "geometry": area.__geo_interface__}
    return inside, json.dumps(feature) + "\n"


def _listed_stops(path: Path, network: Network, candidates: Array, inside: Array,
                  furthest: float) -> Array:
    if path.is_dir() or path.suffix.lower() == ".zip":
        platforms = Feed(path).stops.query("is_platform").dropna()
        lat, lon = platforms.lat.to_numpy(), platforms.lon.to_numpy()
    else:
        rows, (north, east) = table.read_either(path, POSITIONS)
        lat, lon = rows.position(north, east)
    metres, nodes = network.nearest(candidates, lat, lon)
    near, account = metres <= furthest, network.account
    kept = near & inside[nodes]
    if not kept.any():
        why = "in the service area" if near.any() else f"within {furthest:,.0f} m of the network"
        raise Refusal(f"{path}: has no stop {why}")
    account.dropped[f"stops over {furthest:,.0f} m from the network"] += (~near).sum()
    account.dropped["stops outside the service area"] += (near & ~kept).sum()
    account.changed["stops joined to another at the same node"] += (
        kept.sum() - len(set(nodes[kept])))
    account.notes.append(f"The stops of {path.name} moved to their nodes by "
                         f"{metres[kept].mean():,.0f} m on average, and {metres[kept].max():,.0f} "
                         "m at most.")
    return np.extract(kept, nodes)


def _spread(network: Network, candidates: Array, stops: Array,
            spacing: float) -> Array:
    """Adds stops until every candidate is within `spacing` of one, and none nearer than that to
    another. Junctions come first, since vehicles pass them from more sides."""
    roads = np.bincount(np.concatenate(network.ends("drive")), minlength=len(network))
    nodes = np.flatnonzero(candidates | stops)
    nodes = nodes[np.lexsort((-roads[nodes], ~stops[nodes]))]
    points, stops = network.points(nodes), stops.copy()
    tree, covered = cKDTree(points), np.zeros(len(nodes), bool)
    for row, node in enumerate(nodes.tolist()):
        if stops[node] or not covered[row]:
            stops[node] = True
            covered[tree.query_ball_point(points[row], spacing)] = True
    return stops
