"""Converts a MATSim network, DVRP fleet, shifts, population, stop list and change events."""
from __future__ import annotations

import argparse
import math
from pathlib import Path

import numpy as np
import pandas as pd

from . import (edge_times, matsim_events, matsim_plans, matsim_shifts, placing, projection, roads,
               turns)
from .account import Account
from .arrays import Array
from .matsim_fleet import FleetReader, Vehicle
from .matsim_loads import Loads
from .matsim_network import Links
from .matsim_xml import Document
from .output import Output
from .placing import Placer
from .values import Refusal

FILES = {
    "--vehicles": "a DVRP fleet, or MATSim's general file of vehicles",
    "--plans": "a population",
    "--stops": "a transit schedule with the only places where vehicles may stop",
    "--shifts": "drivers' shifts and breaks",
    "--operation-facilities": "the hubs that the shifts name",
    "--change-events": "network change events, for times that change during the day",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--network", metavar="F", type=Path, required=True, help="the network")
    for flag, summary in FILES.items():
        parser.add_argument(flag, metavar="F", type=Path, help=summary)
    parser.add_argument("--mode", default="drt", help="the legs to serve (default drt)")
    parser.add_argument("--network-modes", metavar="A,B", type=_names,
                        help="drive on links with one of these modes (default: car and --mode)")
    parser.add_argument("--load-dimensions", metavar="A,B", type=_names, default="passengers",
                        help="DVRP's dimensions of load, seats first (default passengers)")
    projection.add_argument(parser)
    turns.add_argument(parser)


def _names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if not all(names):
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of names with commas between")
    return names


def run(arguments: argparse.Namespace) -> Output:
    if arguments.shifts and not arguments.vehicles:
        raise Refusal("--shifts needs the fleet that drives them, with --vehicles")
    if arguments.operation_facilities and not arguments.shifts:
        raise Refusal("--operation-facilities is of use only with --shifts")
    account, mode = Account(), arguments.mode
    links = Links(arguments.network, arguments.crs, arguments.network_modes or ["car", mode],
                  account)
    network, loads = links.network, Loads(arguments.load_dimensions, account)
    fleet = FleetReader(links, loads).read(arguments.vehicles, mode) if arguments.vehicles else []
    top_speed = _top_speed(fleet, account)

    links.add_edges(top_speed)
    roads.keep_main_roads(network)
    bans = links.bans()
    turns.obey(network, bans, len(bans), arguments.obey_turns)
    placer = Placer(network)
    stops = _read_stops(arguments.stops, links, placer) if arguments.stops else network.on_road()
    roads.connect_riders(network, stops, arguments.stops or arguments.network)
    roads.count_unused_nodes(network)

    names, files = network.names(), {}
    if arguments.plans:  # before the fleet's table, which needs a column for each kind of load
        trips = matsim_plans.read(arguments.plans, mode, links, loads)
        files["requests.csv"] = placer.requests(*trips, names)
    if fleet:
        files.update(_fleet_tables(fleet, arguments, links, placer, loads, names))
    if arguments.change_events:
        changes = matsim_events.changes(arguments.change_events, links, top_speed)
        files[edge_times.FILE] = edge_times.table(network, changes, names)
    placer.note_moves()
    return Output({**network.tables(names), **files}, account)


def _top_speed(fleet: list[Vehicle], account: Account) -> float:
    """A network has one time for each link, so all vehicles get one that the slowest can keep."""
    speed = min((vehicle.top_speed for vehicle in fleet), default=math.inf)
    if speed < math.inf:
        account.notes.append(f"No link is driven faster than the fleet's {speed * 3.6:.0f} km/h.")
    account.changed["vehicles held to the top speed of the slowest"] = sum(
        vehicle.top_speed > speed for vehicle in fleet)
    return speed


def _read_stops(path: Path, links: Links, placer: Placer) -> Array:
    document = Document(path, "a MATSim stop list", "transitSchedule")
    places = [links.place(stop, "linkRefId") for stop in document.records("stopFacility")]
    nodes = placer.stops(links.locate(places, document))
    stops: Array = links.network.mask(nodes)
    links.account.changed["stops merged with another at the same node"] = len(nodes) - stops.sum()
    return stops


def _fleet_tables(fleet: list[Vehicle], arguments: argparse.Namespace, links: Links, placer: Placer,
                  loads: Loads, names: Array) -> dict[str, pd.DataFrame]:
    places = placing.at_nodes(links.network, np.array([vehicle.node for vehicle in fleet]))
    fleet = [vehicle._replace(node=node)
             for vehicle, node in zip(fleet, placer.depots(places, "vehicles"))]
    tables = {}
    if arguments.shifts:
        facilities = arguments.operation_facilities
        hubs = matsim_shifts.read_hubs(facilities, links, placer) if facilities else {}
        fleet, breaks = matsim_shifts.assign(arguments.shifts, fleet, hubs, links.account)
        tables["breaks.csv"] = pd.DataFrame(breaks)
    tables["vehicles.csv"] = pd.DataFrame(fleet).drop(columns=["room", "top_speed"]).assign(
        **loads.columns("capacity", [vehicle.room for vehicle in fleet]))
    links.account.kept["vehicles"] = len(fleet)
    return {name: rows.assign(node=names[rows.node]) for name, rows in tables.items()}
