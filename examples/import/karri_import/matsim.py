"""Turns a MATSim network, DVRP fleet, shifts, population and stop list into a scenario."""
from __future__ import annotations

from pathlib import Path
from typing import NamedTuple, Sequence

from . import matsim_plans, matsim_shifts, roads, turns
from .matsim_fleet import FleetReader
from .matsim_loads import Loads
from .matsim_network import Network
from .matsim_xml import Document
from .placing import Placer
from .scenario import Request, Scenario
from .values import Refusal

LOAD = "dvrp:load"


class Files(NamedTuple):
    network: Path
    vehicles: Path | None
    plans: Path | None
    stops: Path | None
    shifts: Path | None
    operation_facilities: Path | None


class Settings(NamedTuple):
    """What MATSim has in its config."""
    crs: str | None
    mode: str  # of the legs to serve
    network_modes: Sequence[str]  # of the links to drive on
    load_dimensions: Sequence[str]
    obey_turns: bool


def convert(files: Files, settings: Settings) -> Scenario:
    scenario = Scenario()
    network = _read_roads(files.network, settings, scenario)
    placer = Placer(scenario)
    stops = _read_stops(files.stops, network, placer) if files.stops else scenario.road_nodes()
    scenario.stops = set(stops)
    scenario.changed["stops merged with another at the same node"] = len(stops) - len(set(stops))
    roads.connect_riders(scenario, files.stops or files.network)
    roads.count_unused_nodes(scenario)

    loads = Loads(settings.load_dimensions, scenario)
    if files.vehicles:
        reader = FleetReader(network, placer, loads, scenario)
        scenario.vehicles = reader.read(files.vehicles, settings.mode)
    if files.shifts and scenario.vehicles:
        hubs = (matsim_shifts.read_hubs(files.operation_facilities, network, placer)
                if files.operation_facilities else {})
        matsim_shifts.assign(files.shifts, scenario.vehicles, hubs, scenario)
    if files.plans:
        scenario.requests = _read_plans(files.plans, settings.mode, network, placer, loads,
                                        scenario)
    placer.note_moves()
    return scenario


def _read_roads(path: Path, settings: Settings, scenario: Scenario) -> Network:
    network = Network(path, settings.crs, settings.network_modes, scenario)
    if all(edge.drive is None for edge in scenario.edges):
        modes = " or ".join(map(repr, dict.fromkeys(settings.network_modes)))
        raise Refusal(f"{path}: has no open link with the mode {modes}; name the modes to drive "
                      "on with --network-modes")
    roads.close_endless_edges(scenario)
    roads.walk_both_ways(scenario)
    roads.keep_main_roads(scenario, path)
    bans = network.bans()
    turns.count(scenario, len(bans), settings.obey_turns)
    if settings.obey_turns:
        turns.obey(scenario, bans, path)
    return network


def _read_stops(path: Path, network: Network, placer: Placer) -> list[str]:
    document = Document(path, "a MATSim stop list", "transitSchedule")
    places = (network.place(stop, "linkRefId", document)
              for stop in document.records("stopFacility"))
    return list(filter(None, map(placer.stop, places)))


def _read_plans(path: Path, mode: str, network: Network, placer: Placer, loads: Loads,
                scenario: Scenario) -> list[Request]:
    document = Document(path, "a MATSim population", "population", "plans")
    requests = []
    for person in document.records("person"):
        for trip in matsim_plans.trips(person, mode, scenario):
            origin, destination = (placer.trip_end(network.place(activity, "link", document))
                                   for activity in (trip.origin, trip.destination))
            amounts = (loads.read(trip.properties, LOAD) or loads.read(person.properties(), LOAD)
                       or {loads.seats: 1})
            riders, load = loads.split(amounts, person.where, "requests")
            requests.append(Request(trip.id, trip.time, origin, destination, riders,
                                    trip.earliest, load=load))
    if not requests:
        raise Refusal(f"{path}: has no legs by {mode!r} that ever start; name the mode to serve "
                      "with --mode")
    return requests
