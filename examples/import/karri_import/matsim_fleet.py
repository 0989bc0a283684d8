"""Reads a DVRP fleet: from a fleet file, or from MATSim's general file of vehicles."""
from __future__ import annotations

from pathlib import Path
from typing import Iterator

from . import values
from .matsim_loads import Loads
from .matsim_network import Network
from .matsim_xml import Document, Record
from .placing import Placer
from .scenario import Scenario, Vehicle
from .values import Refusal

# What each format calls a vehicle's link, and the start and end of its service.
FLEET_FILE = "start_link", "t_0", "t_1"
VEHICLES_FILE = "startLink", "serviceBeginTime", "serviceEndTime"
CAPACITY = "dvrp:capacity"


class FleetReader:
    def __init__(self, network: Network, placer: Placer, loads: Loads, scenario: Scenario) -> None:
        self._network = network
        self._placer = placer
        self._loads = loads
        self._scenario = scenario

    def read(self, path: Path, mode: str) -> list[Vehicle]:
        document = Document(path, "a DVRP fleet", "vehicles", "vehicleDefinitions")
        vehicles = list(self._vehicles(document, mode))
        if not vehicles:
            whose = "" if document.root == "vehicles" else f" whose dvrpMode is {mode!r}"
            raise Refusal(f"{path}: has no vehicles{whose}")
        return vehicles

    def _vehicles(self, document: Document, mode: str) -> Iterator[Vehicle]:
        types = {}
        for record in document.records("vehicleType", "vehicle"):
            if record.tag == "vehicleType":
                types[record.get("id")] = record
            elif document.root == "vehicles":
                seats = values.count(*record.field("capacity", "1"), least=0)  # DVRP's default
                yield self._vehicle(record, record, FLEET_FILE, {self._loads.seats: seats})
            elif record.properties().get("dvrpMode") == mode:
                name, where = record.field("type")
                if name not in types:
                    raise Refusal(f"{where} {name!r} is not among the types above it")
                yield self._vehicle(record, record.properties(), VEHICLES_FILE,
                                    self._capacity(record, types[name]))
            else:
                self._scenario.dropped[f"vehicles whose dvrpMode is not {mode!r}"] += 1

    def _capacity(self, vehicle: Record, vehicle_type: Record) -> dict[str, int]:
        """The vehicle's attributes go before its type's, and those before the type's seats."""
        own, shared = vehicle.properties(), vehicle_type.properties()
        for properties in own, shared:
            if properties.get(CAPACITY):  # which gives all the dimensions at once
                return self._loads.read(properties, CAPACITY)
        seats = {self._loads.seats: values.count(*capacity.field("seats"), least=0)
                 for capacity in vehicle_type.children("capacity") if capacity.get("seats")}
        return {**seats, **self._loads.read(shared, CAPACITY), **self._loads.read(own, CAPACITY)}

    def _vehicle(self, record: Record, service: Record, names: tuple[str, str, str],
                 capacity: dict[str, int]) -> Vehicle:
        link, begin, until = names
        start, end = values.seconds(*service.field(begin)), values.deadline(*service.field(until))
        if end < start:
            raise Refusal(f"{record.where} has {until} before {begin}")
        node = self._placer.depot(self._network.end_of_link(service, link), "vehicles")
        seats, room = self._loads.split(capacity, record.where, "vehicles")
        return Vehicle(record.get("id"), node, seats, start, end, room)
