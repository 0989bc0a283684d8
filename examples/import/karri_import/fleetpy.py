"""Turns a FleetPy network and demand file into a scenario. Node indices become the ids."""
from __future__ import annotations

from pathlib import Path

from . import fleetpy_demand, roads, table, values
from .placing import Placer
from .projection import Projection
from .scenario import Edge, Scenario
from .values import Refusal


def convert(nodes: Path, edges: Path, crs_info: Path, demand: Path | None,
            crs: str | None) -> Scenario:
    scenario = Scenario()
    _read_nodes(nodes, _projection(crs_info, crs), scenario)
    _read_edges(edges, scenario)
    roads.close_endless_edges(scenario)
    roads.walk_both_ways(scenario)
    roads.keep_main_roads(scenario, edges)
    scenario.stops = set(scenario.road_nodes())
    roads.connect_riders(scenario, edges)
    roads.count_unused_nodes(scenario)
    if edges.parent.name == "base":
        _count_travel_time_folders(edges.parent.parent, scenario)
    if demand:
        placer = Placer(scenario)
        scenario.requests = fleetpy_demand.read(demand, placer, scenario)
        placer.note_moves()
    scenario.notes.append("FleetPy's files hold no vehicles: give karri-sim --fleet N.")
    return scenario


def _projection(crs_info: Path, crs: str | None) -> Projection:
    if crs:
        return Projection(crs, crs_info.parent)
    if not crs_info.exists():
        raise Refusal(f"{crs_info.parent}: has no crs.info; give the coordinate system with "
                      "--crs, such as --crs EPSG:32632")
    return Projection(table.read_text(crs_info), crs_info)


def _read_nodes(path: Path, projection: Projection, scenario: Scenario) -> None:
    for row in table.rows(path, "node_index", "pos_x", "pos_y"):
        name, where = row.index("node_index")
        values.new_id(name, scenario.places, where)
        x, y = values.number(*row.figure("pos_x")), values.number(*row.figure("pos_y"))
        scenario.places[name] = projection.point(x, y, f"{row.where}: the node")
        if row.get("is_stop_only").lower() in ("true", "1"):
            scenario.changed["stop-only nodes, which vehicles may now also drive through"] += 1
    if not scenario.places:
        raise Refusal(f"{path}: has no nodes")
    scenario.notes += projection.notes()


def _read_edges(path: Path, scenario: Scenario) -> None:
    for row in table.rows(path, "from_node", "to_node", "distance", "travel_time"):
        tail, head = (values.known_id(name, scenario.places, where)
                      for name, where in (row.index("from_node"), row.index("to_node")))
        length = values.length(*row.figure("distance"))
        drive = values.amount_or_infinity(*row.figure("travel_time"))
        walk = roads.guess_walking_time(length, drive)
        if walk is None:
            scenario.changed["edges too fast to walk along"] += 1
        scenario.edges.append(Edge(tail, head, drive, walk, length))


def _count_travel_time_folders(network: Path, scenario: Scenario) -> None:
    """FleetPy keeps them beside base/, each named after the second from which it holds."""
    scenario.dropped["folders of travel times by the time of day"] += sum(
        folder.name.isdigit() and folder.is_dir() for folder in network.iterdir())
