"""Reads a DVRP fleet: from a fleet file, or from MATSim's general file of vehicles."""
from __future__ import annotations

import math
from pathlib import Path
from typing import Iterator, NamedTuple

from . import values
from .matsim_loads import Loads
from .matsim_network import Links
from .matsim_xml import Document, Record
from .values import Refusal

# What each format calls a vehicle's link, and the start and end of its service.
FLEET_FILE = "start_link", "t_0", "t_1"
VEHICLES_FILE = "startLink", "serviceBeginTime", "serviceEndTime"
CAPACITY = "dvrp:capacity"


class Vehicle(NamedTuple):
    id: str
    node: int
    capacity: int
    start: float
    end: float
    room: dict[str, int]  # by kind of load
    top_speed: float


class FleetReader:
    def __init__(self, links: Links, loads: Loads) -> None:
        self._links = links
        self._loads = loads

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
                capacity = self._loads.parse(*record.field("capacity", "1"))  # DVRP's default
                yield self._vehicle(record, record, FLEET_FILE, capacity, math.inf)
            elif record.properties().get("dvrpMode") == mode:
                name, where = record.field("type")
                if name not in types:
                    raise Refusal(f"{where} {name!r} is not among the types above it")
                yield self._vehicle(record, record.properties(), VEHICLES_FILE,
                                    self._capacity(record, types[name]), _top_speed(types[name]))
            else:
                self._links.account.dropped[f"vehicles whose dvrpMode is not {mode!r}"] += 1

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
                 capacity: dict[str, int], top_speed: float) -> Vehicle:
        link, begin, until = names
        start, end = values.seconds(*service.field(begin)), values.deadline(*service.field(until))
        if end < start:
            raise Refusal(f"{record.where} has {until} before {begin}")
        node = self._links.end_of(service, link)
        seats, room = self._loads.split(capacity, record.where, "vehicles")
        return Vehicle(record.get("id"), node, seats, start, end, room, top_speed)


def _top_speed(vehicle_type: Record) -> float:
    speeds = [values.amount_or_infinity(*limit.field("meterPerSecond", "Infinity"))
              for limit in vehicle_type.children("maximumVelocity")]
    if not all(speeds):
        raise Refusal(f"{vehicle_type.where} has a maximumVelocity of 0")
    return min(speeds, default=math.inf)
