"""Writes a scenario's files, all or none."""
from __future__ import annotations

import csv
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterable, Iterator, Sequence, TextIO

from .geometry import Point
from .scenario import Load, Place, Request, Scenario, Vehicle
from .values import Refusal

Table = Iterator[Sequence[object]]

CREDIT = "credit.txt"
OPTIONAL_FILES = ("vehicles.csv", "breaks.csv", "requests.csv", CREDIT)
TERMS = ("earliest", "arrive_by", "max_wait", "max_ride")


def write(scenario: Scenario, folder: Path, inputs: Sequence[Path]) -> list[str]:
    """Returns the files' names. They take their places only once all of them are whole."""
    tables = _tables(scenario)
    names = [*tables, *([CREDIT] if scenario.credit else [])]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in names:
            _check_target(folder / name, inputs)
        with tempfile.TemporaryDirectory(prefix=".karri-import-", dir=folder) as scratch:
            for name, table in tables.items():
                _write_table(Path(scratch, name), table)
            if scenario.credit:
                with _new_file(Path(scratch, CREDIT)) as file:
                    print(scenario.credit, file=file)
            for name in names:
                os.replace(Path(scratch, name), folder / name)
    except OSError as error:
        raise Refusal(f"{folder}: cannot write to this folder: {error.strerror}") from error
    return names


def left_over(folder: Path, written: Sequence[str]) -> list[str]:
    """Files that may be from another import. They may be the user's too, so they stay."""
    return [name for name in OPTIONAL_FILES if name not in written and (folder / name).exists()]


def _check_target(target: Path, inputs: Sequence[Path]) -> None:
    if target.is_dir():
        raise Refusal(f"{target}: is a folder, where a file is to go")
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise Refusal(f"{target}: is an input and would be overwritten; choose another OUT_DIR")


@contextmanager
def _new_file(path: Path) -> Iterator[TextIO]:
    with open(path, "w", encoding="utf-8", newline="") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def _write_table(path: Path, table: Table) -> None:
    with _new_file(path) as file:
        # Times are read to a tenth of a second, and a tenth of a metre is enough.
        csv.writer(file, lineterminator="\n").writerows(
            [f"{cell:.1f}" if isinstance(cell, float) else cell for cell in row] for row in table)


def _tables(scenario: Scenario) -> dict[str, Table]:
    tables = {"nodes.csv": _nodes(scenario), "edges.csv": _edges(scenario)}
    if scenario.vehicles is not None:
        # karri-sim refuses a load for which the vehicles have no column.
        loads = [*(vehicle.room for vehicle in scenario.vehicles),
                 *(request.load for request in scenario.requests or [])]
        tables["vehicles.csv"] = _vehicles(scenario.vehicles, _kinds(loads))
    if scenario.breaks is not None:
        tables["breaks.csv"] = iter([("vehicle", "node", "earliest", "latest", "duration"),
                                     *scenario.breaks])
    if scenario.requests is not None:
        tables["requests.csv"] = _requests(scenario.requests)
    return tables


def _kinds(loads: Iterable[Load]) -> list[str]:
    return sorted({kind for load in loads for kind in load})


def _degrees(point: Point) -> tuple[str, str]:
    return f"{point.lat:.7f}", f"{point.lon:.7f}"


def _nodes(scenario: Scenario) -> Table:
    yield "id", "lat", "lon", "stop"
    for node in scenario.nodes():
        yield (node, *_degrees(scenario.places[node]), int(node in scenario.stops))


def _edges(scenario: Scenario) -> Table:
    yield "from", "to", "drive", "walk", "length"
    for edge in scenario.edges:
        yield edge.tail, edge.head, edge.drive, edge.walk, edge.length


def _vehicles(vehicles: list[Vehicle], kinds: list[str]) -> Table:
    yield ("id", "node", "capacity", "start", "end", *(f"capacity_{kind}" for kind in kinds))
    for vehicle in vehicles:
        yield (vehicle.id, vehicle.node, vehicle.capacity, vehicle.start, vehicle.end,
               *(vehicle.room.get(kind, 0) for kind in kinds))


def _requests(requests: list[Request]) -> Table:
    """An optional column is written only if some request uses it."""
    terms = [term for term in TERMS if any(getattr(trip, term) is not None for trip in requests)]
    kinds = _kinds(trip.load for trip in requests)
    by_position = [end for end in ("origin", "destination")
                   if any(isinstance(getattr(trip, end), Point) for trip in requests)]
    yield ("id", "time", "origin", "destination", "riders", *terms,
           *(f"load_{kind}" for kind in kinds),
           *(f"{end}_{axis}" for end in by_position for axis in ("lat", "lon")))
    for trip in sorted(requests, key=lambda trip: trip.time):
        yield (trip.id, trip.time, _node(trip.origin), _node(trip.destination), trip.riders,
               *(getattr(trip, term) for term in terms),
               *(trip.load.get(kind, 0) for kind in kinds),
               *(cell for end in by_position for cell in _position(getattr(trip, end))))


def _node(place: Place) -> str:
    return place if isinstance(place, str) else ""


def _position(place: Place) -> tuple[str, str]:
    return ("", "") if isinstance(place, str) else _degrees(place)
