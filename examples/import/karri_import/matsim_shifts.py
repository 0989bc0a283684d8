"""Turns the drivers' shifts of MATSim's DRT operations into vehicles and breaks.

MATSim hands each shift to a free vehicle during the day. Here that is settled beforehand, and each
shift becomes a vehicle of its own, which starts at a hub, takes its break there, and returns.
"""
from __future__ import annotations

from pathlib import Path
from typing import Iterator, Mapping, NamedTuple

from . import values
from .account import Account
from .matsim_fleet import Vehicle
from .matsim_network import Links
from .matsim_xml import Document, Record
from .placing import Placer
from .values import Refusal


class Shift(NamedTuple):
    start: float
    end: float
    record: Record


class Break(NamedTuple):
    vehicle: str
    node: int
    earliest: float  # the window for the vehicle's arrival
    latest: float
    duration: float


def read_hubs(path: Path, links: Links, placer: Placer) -> dict[str, int]:
    """The node of each operation facility."""
    document = Document(path, "a file of operation facilities", "facilities")
    places = {facility.get("id"): links.place(facility, "linkId")
              for facility in document.records("facility")}
    return dict(zip(places, placer.depots(links.locate(list(places.values()), document), "hubs")))


def assign(path: Path, fleet: list[Vehicle], hubs: Mapping[str, int],
           account: Account) -> tuple[list[Vehicle], list[Break]]:
    vehicles: dict[str, Vehicle] = {}
    breaks: list[Break] = []
    booked: dict[str, list[Shift]] = {vehicle.id: [] for vehicle in fleet}
    for shift in _read_shifts(path):
        vehicle = next((vehicle for vehicle in _candidates(shift.record, fleet, hubs)
                        if _is_free(vehicle, booked[vehicle.id], shift)), None)
        if not vehicle:
            account.dropped["shifts for which no vehicle is free"] += 1
            continue
        booked[vehicle.id].append(shift)
        name = values.new_id(f"{vehicle.id}_{shift.record.get('id')}", vehicles,
                             f"{path}: the vehicle and shift")
        vehicles[name] = vehicle._replace(id=name, start=shift.start, end=shift.end)
        breaks += _breaks(shift, vehicles[name], account)
    if not vehicles:
        raise Refusal(f"{path}: has no shift that a vehicle of the fleet can take")
    account.dropped["vehicles without a shift"] += sum(not shifts for shifts in booked.values())
    account.kept["breaks and returns to a hub"] = len(breaks)
    account.notes.append("Each shift is a vehicle.")
    return list(vehicles.values()), breaks


def _read_shifts(path: Path) -> list[Shift]:
    """In the order in which they pick a vehicle: those that name one first, then by start."""
    shifts = []
    for record in Document(path, "a file of DRT shifts", "shifts").records("shift"):
        start, end = values.seconds(*record.field("start")), values.seconds(*record.field("end"))
        if end < start:
            raise Refusal(f"{record.where} ends before it starts")
        shifts.append(Shift(start, end, record))
    return sorted(shifts, key=lambda s: (not s.record.get("designatedVehicleId"), s.start))


def _candidates(shift: Record, fleet: list[Vehicle], hubs: Mapping[str, int]) -> list[Vehicle]:
    designated, hub = shift.get("designatedVehicleId"), shift.get("operationFacilityId")
    if designated:
        named = [vehicle for vehicle in fleet if vehicle.id == designated]
        if not named:
            raise Refusal(f"{shift.where}: designatedVehicleId {designated!r} is not in the fleet")
        return named
    if hub and hub not in hubs:
        raise Refusal(f"{shift.where}: operationFacilityId {hub!r} is in no file given with "
                      "--operation-facilities")
    return [vehicle for vehicle in fleet if not hub or vehicle.node == hubs[hub]]


def _is_free(vehicle: Vehicle, booked: list[Shift], shift: Shift) -> bool:
    return (vehicle.start <= shift.start and shift.end <= vehicle.end
            and all(other.end <= shift.start or shift.end <= other.start for other in booked))


def _breaks(shift: Shift, vehicle: Vehicle, account: Account) -> Iterator[Break]:
    """MATSim's window is for the whole break, and ours for its start."""
    for record in shift.record.children("break")[-1:]:  # MATSim keeps only the last
        opens = values.seconds(*record.field("earliestStart"))
        closes = values.deadline(*record.field("latestEnd"))
        duration = values.duration(*record.field("duration"))
        earliest, latest = max(opens, shift.start), round(min(closes, shift.end) - duration, 1)
        if latest < earliest:
            account.dropped["breaks that do not fit their window or their shift"] += 1
        else:
            yield Break(vehicle.id, vehicle.node, earliest, latest, duration)
    yield Break(vehicle.id, vehicle.node, shift.end, shift.end, 0.0)
