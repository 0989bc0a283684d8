"""Turns an OpenStreetMap extract into a network of roads and paths."""
from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from . import (edge_times, osm_barriers, osm_restrictions, osm_segments, osm_speeds, osm_tags,
               osm_times, roads, through_traffic, turns, values)
from .account import Account, progress
from .arrays import Array
from .network import NONE, Network
from .osm_file import Extract
from .osm_tags import Profile
from .output import Output
from .values import Refusal

CREDIT = "Map data © OpenStreetMap contributors, openstreetmap.org/copyright\n"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    usual = Profile()
    parser.add_argument("file", metavar="FILE", type=Path,
                        help=".osm, .osm.gz, .osm.bz2 or .osm.pbf")
    parser.add_argument("--speed-factor", metavar="X", default=str(usual.speed_factor),
                        help="drive at X times the speed limit (default %(default)s)")
    parser.add_argument("--vehicle-size", metavar="H,W,L,T",
                        default=",".join(f"{size:g}" for size in usual.size),
                        help="metres high, wide and long, and tonnes (default %(default)s)")
    parser.add_argument("--access", choices=["foot", "bicycle"], default="foot",
                        help="how riders come to their stops (default %(default)s)")
    parser.add_argument("--segment-speeds", metavar=("TIME", "F"), nargs=2, action="append",
                        default=[], help="OSRM's CSV of speeds that hold from TIME; may repeat")
    turns.add_argument(parser)


def run(arguments: argparse.Namespace) -> Output:
    profile = _profile(arguments)
    speeds = [(values.seconds(time, "the time of --segment-speeds"), Path(name))
              for time, name in arguments.segment_speeds]
    account = Account()
    network, changes, sides = _read(arguments.file, profile, arguments.obey_turns, speeds, account)
    through_traffic.keep_out(network, "destination-only edges")
    osm_barriers.join_to_one_side(network, sides)
    speed = osm_tags.CYCLING_SPEED if profile.bicycle else roads.WALKING_SPEED
    roads.connect_riders(network, network.nodes.stop.to_numpy(), arguments.file, speed)

    names = network.names()
    files = {**network.tables(names), "credit.txt": CREDIT}
    if speeds:
        files[edge_times.FILE] = edge_times.table(network, changes, names)
    if profile.bicycle:
        files["access.txt"] = f"bicycle {speed}\n"
    account.notes += ["Map data (c) OpenStreetMap contributors, under the Open Database License."]
    return Output(files, account, [path for _, path in speeds])


def _profile(arguments: argparse.Namespace) -> Profile:
    speed_factor = values.number(arguments.speed_factor, "--speed-factor")
    if not 0.1 <= speed_factor <= 2:
        raise Refusal(f"--speed-factor is {arguments.speed_factor}, and must be from 0.1 to 2")
    size = [values.amount(part, "--vehicle-size") for part in arguments.vehicle_size.split(",")]
    if len(size) != len(osm_tags.SIZE_KEYS):
        raise Refusal("--vehicle-size takes the height, width, length and weight: 2.8,2.1,7,5")
    return Profile(speed_factor, size, arguments.access == "bicycle")


def _read(path: Path, profile: Profile, obey_turns: bool, speeds: list[tuple[float, Path]],
          account: Account) -> tuple[Network, pd.DataFrame | None, Array]:
    """The main roads with their bans, their changing times, and the nodes beside barriers."""
    extract = Extract(path, profile, account)
    progress("Shaping the streets")
    network = Network(path, account, id=extract.node_ids, lat=extract.lat, lon=extract.lon)
    segments = osm_segments.of_ways(extract, account)
    if not any(extract.uses[use].drivable for use in segments.use.unique()):
        raise Refusal(f"{path}: has no roads")
    segments = osm_segments.fill_gaps(segments, extract.uses, network)
    before_sides = len(network)
    segments = osm_barriers.close(segments, extract, network)
    sides = np.arange(before_sides, len(network))
    relations = osm_restrictions.trace(extract, segments, account)
    restrictions = [restriction for relation in relations for restriction in relation]

    fixed = network.mask(list(extract.barriers), sides,
                         [node for rule in restrictions for node in (rule.via[0], rule.via[-1])])
    # The nodes in a gap must not displace the map's own at its ends, whose ids users know.
    in_gap = network.mask(np.arange(len(extract.node_ids), before_sides))
    in_gap = in_gap[segments.a] | in_gap[segments.b]
    fixed[segments.a[in_gap]] = fixed[segments.b[in_gap]] = True
    segments = osm_segments.into_stretches(segments, extract.uses, fixed, network)
    _add_edges(network, segments, extract)
    changes = osm_times.changes(speeds, segments, extract, account) if speeds else None
    bans = list(osm_restrictions.bans(restrictions, segments, extract.uses))
    del extract, segments  # most of the memory

    roads.keep_main_roads(network)
    turns.obey(network, bans, len(relations), obey_turns, osm_speeds.TURNING_ROUND)
    return network, changes, sides


def _add_edges(network: Network, segments: pd.DataFrame, extract: Extract) -> None:
    """Adds each stretch both ways, and marks the nodes where its use would let a vehicle stop."""
    uses = extract.uses
    firsts = np.flatnonzero(np.diff(segments.stretch, prepend=NONE))
    lasts = np.r_[firsts[1:], len(segments)] - 1
    ends = np.column_stack([segments.a.to_numpy()[firsts], segments.b.to_numpy()[lasts]])
    use = segments.use.to_numpy()[firsts]
    length = np.repeat(np.bincount(segments.stretch, segments.length), 2)
    path_speeds = np.array([each.path or (np.nan, np.nan) for each in uses])
    local = np.array([[bool(drive and drive.destination_only) for drive in each[:2]]
                      for each in uses])
    edges = {"source": ends.ravel(), "target": ends[:, ::-1].ravel(), "length": length,
             "drive": osm_times.of_links(segments, osm_times.driving(segments, extract), extract),
             "walk": length / path_speeds[use].ravel(), "link": np.arange(len(length)),
             "local": local[use].ravel()}
    no_loop = edges["source"] != edges["target"]
    network.add_edges(**{name: column[no_loop] for name, column in edges.items()})
    no_stopping = np.array([each.no_stopping for each in uses])[use]
    network.nodes["stop"] = network.mask(network.ends("walk")[0]) & ~network.mask(ends[no_stopping])
