"""Converts a FleetPy network, its changing times and a demand file. Node indices become the ids."""
from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from . import edge_times, fleetpy_demand, projection, roads, table, through_traffic, values
from .account import Account
from .fleetpy_demand import read_table
from .network import Network
from .output import Output
from .placing import Placer
from .projection import Projection
from .values import Refusal

TIMES = "edges_td_att.csv"  # in each folder of travel times


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--network", metavar="DIR", type=Path, required=True,
                        help="the folder with nodes.csv and edges.csv, or with base/")
    parser.add_argument("--demand", metavar="F", type=Path, help="a file of requests")
    parser.add_argument("--dynamics", metavar="F", type=Path, help="a network dynamics file "
                        "(default: the folders beside base/ that are named after a second)")
    projection.add_argument(parser)


def run(arguments: argparse.Namespace) -> Output:
    base = arguments.network / "base"
    folder = base if base.is_dir() else arguments.network
    inputs = [folder / "nodes.csv", folder / "edges.csv"]
    network, ids = _read(inputs[0], inputs[1], arguments.crs)
    links = network.edges.loc[network.edges.link >= 0, ["source", "target", "link", "drive"]]
    roads.keep_main_roads(network)
    through_traffic.keep_out(network, "edges of stop-only nodes")
    roads.connect_riders(network, network.on_road(), network.name)
    roads.count_unused_nodes(network)

    names, files = network.names(), {}
    if arguments.demand:
        placer = Placer(network)
        files["requests.csv"] = fleetpy_demand.read(arguments.demand, network, ids, placer)
        placer.note_moves()
    if changes := _changes(folder.absolute(), arguments.dynamics, links, ids):
        files[edge_times.FILE] = edge_times.table(network, pd.concat(changes), names)
    network.account.notes.append("FleetPy's files hold no vehicles: give karri-sim --fleet N.")
    return Output({**network.tables(names), **files}, network.account, inputs)


def _projection(crs_info: Path, crs: str | None) -> Projection:
    if crs:
        return Projection(crs, crs_info.parent)
    if not crs_info.exists():
        raise Refusal(f"{crs_info.parent}: has no crs.info; give the coordinate system with "
                      "--crs, such as --crs EPSG:32632")
    return Projection(table.read_text(crs_info), crs_info)


def _read(nodes_path: Path, edges_path: Path, crs: str | None) -> tuple[Network, pd.Index]:
    nodes = read_table(nodes_path, "node_index", "pos_x", "pos_y")
    if not len(nodes):
        raise Refusal(f"{nodes_path}: has no nodes")
    ids, system = nodes.ids("node_index"), _projection(nodes_path.with_name("crs.info"), crs)
    lat, lon = system.degrees(nodes.numbers("pos_x"), nodes.numbers("pos_y"),
                              lambda row: f"{nodes.where(row)}: the node")
    network = Network(edges_path, Account(), id=ids, lat=lat, lon=lon)
    network.account.notes += system.notes()

    edges = read_table(edges_path, "from_node", "to_node", "distance", "travel_time")
    source, target = edges.find("from_node", ids), edges.find("to_node", ids)
    length = edges.parse("distance", values.length)
    drive = edges.parse("travel_time", values.amount_or_infinity)
    # No route of FleetPy's passes through a stop-only node.
    stop_only = nodes.parse("is_stop_only", values.truth, False)
    network.add_edges(source=source, target=target, length=length, drive=drive,
                      link=np.arange(len(edges)), local=stop_only[source] | stop_only[target])
    roads.walk_along_roads(network, (drive > 0) & (length > roads.FASTEST_WALKABLE_ROAD * drive))
    return network, ids


def _changes(base: Path, dynamics: Path | None, links: pd.DataFrame,
             ids: pd.Index) -> list[pd.DataFrame]:
    """For edge_times. A folder's times hold until another names the same edge. A factor is of the
    times in edges.csv, and takes the place of the one before."""
    home = base.parent if base.name == "base" else base
    if not dynamics:
        return [_folder_times(float(folder.name), folder, links, ids)
                for folder in home.iterdir() if folder.name.isdecimal() and folder.is_dir()]
    rows = read_table(dynamics, "simulation_time")
    if not len(rows):
        raise Refusal(f"{dynamics}: has no rows")
    times = rows.parse("simulation_time", values.seconds)
    if rows.has("travel_time_folder"):
        return [_folder_times(time, home / name, links, ids)
                for time, name in zip(times, rows.text("travel_time_folder"))]
    if not rows.has("travel_time_factor"):
        raise Refusal(f"{dynamics}: has no column travel_time_folder or travel_time_factor")
    factors = rows.numbers("travel_time_factor")
    rows.refuse(factors <= 0, "travel_time_factor", "is not above 0")
    return [links[["link"]].assign(time=time, drive=links.drive * factor)
            for time, factor in zip(times, factors)]


def _folder_times(time: float, folder: Path, links: pd.DataFrame, ids: pd.Index) -> pd.DataFrame:
    rows = read_table(folder / TIMES, "from_node", "to_node", "edge_tt")
    times = pd.DataFrame({"source": rows.find("from_node", ids), "row": np.arange(len(rows)),
                          "target": rows.find("to_node", ids), "time": time,
                          "drive": rows.parse("edge_tt", values.amount_or_infinity)})
    times = times.merge(links.drop(columns="drive"), on=edge_times.PAIR).sort_values("row")
    rows.refuse(~np.isin(np.arange(len(rows)), times.row), "to_node",
                "is not reached by an edge from that row's from_node")
    return times[["time", "link", "drive"]]
