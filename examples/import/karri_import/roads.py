"""Makes a network fit to dispatch on: no vehicle can be stranded, and riders can reach a stop.

A converter calls keep_main_roads(), splits junctions, settles the stops, and then calls
connect_riders().
"""
from __future__ import annotations

from . import graph
from .geometry import NearestNode
from .scenario import Edge, Scenario
from .values import Refusal

WALKING_SPEED = 1.25  # m/s, as in the paper
FASTEST_WALKABLE_ROAD = 28  # m/s, just over 100 km/h; for sources that know no footpaths
LONGEST_CONNECTOR = 375  # metres: the default walking radius of 300 s
LONGEST_EDGE = 24 * 3600  # seconds. Modellers close a road by making it take for ever.


def walking_time(length: float) -> float:
    return length / WALKING_SPEED


def guess_walking_time(length: float, drive: float) -> float | None:
    """For a source that does not say where people walk: on all roads but the fastest."""
    too_fast = drive > 0 and length / drive > FASTEST_WALKABLE_ROAD
    return None if too_fast else walking_time(length)


def walk_both_ways(scenario: Scenario) -> None:
    """Adds the way back on foot along one-way streets."""
    walkable = [edge for edge in scenario.edges if edge.walk is not None]
    present = {(edge.tail, edge.head) for edge in walkable}
    scenario.edges += [Edge(edge.head, edge.tail, None, edge.walk, edge.length)
                       for edge in walkable if (edge.head, edge.tail) not in present]


def close_endless_edges(scenario: Scenario) -> None:
    for index, edge in enumerate(scenario.edges):
        if (edge.drive or 0) > LONGEST_EDGE:
            scenario.edges[index] = edge = edge._replace(drive=None)
            scenario.dropped["drivable edges that take over a day, and so are closed"] += 1
        if (edge.walk or 0) > LONGEST_EDGE:
            scenario.edges[index] = edge._replace(walk=None)
            scenario.dropped["walkable edges that take over a day"] += 1


def keep_main_roads(scenario: Scenario, source: object) -> None:
    """Closes to vehicles all but the largest strongly connected roads."""
    main = graph.largest_strong_component(
        [(edge.tail, edge.head) for edge in scenario.edges if edge.drive is not None])
    if len(main) < 2:
        raise Refusal(f"{source}: has no roads on which a vehicle can drive away and come back")
    for index, edge in enumerate(scenario.edges):
        if edge.drive is not None and not (edge.tail in main and edge.head in main):
            scenario.edges[index] = edge._replace(drive=None)
            scenario.dropped["drivable edges off the main network (islands, one-way traps)"] += 1


def connect_riders(scenario: Scenario, source: object) -> None:
    """Ends the stops off the main roads, drops the paths that lead to no stop, and sees to it that
    riders can get from a road to the stops near it."""
    road_nodes = scenario.road_nodes()
    scenario.stops.intersection_update(road_nodes)
    if not scenario.stops:
        raise Refusal(f"{source}: has no place where a vehicle may stop")
    served = _keep_paths_to_stops(scenario)
    _add_connectors(scenario, [node for node in road_nodes if node not in served])
    # A rider boards at a split junction from whichever side the vehicle comes.
    for copy, junction in scenario.junction_of.items():
        if junction in scenario.stops:
            scenario.stops.add(copy)
            _add_path(scenario, junction, copy, 0.0)


def count_unused_nodes(scenario: Scenario) -> None:
    """For a source whose every node is meant to be one of ours."""
    unused = len(scenario.places) - len(scenario.nodes())
    scenario.dropped["nodes left without an edge"] += unused


def _keep_paths_to_stops(scenario: Scenario) -> set[str]:
    """Returns the nodes from which a rider can walk to a stop."""
    paths = graph.neighbours((edge.tail, edge.head)
                             for edge in scenario.edges if edge.walk is not None)
    served = graph.flood(paths, scenario.stops)
    for index, edge in enumerate(scenario.edges):
        if edge.walk is not None and edge.tail not in served:
            scenario.edges[index] = edge._replace(walk=None)
            scenario.dropped["walkable edges that lead to no stop"] += 1
    scenario.edges = [edge for edge in scenario.edges if (edge.drive, edge.walk) != (None, None)]
    return served


def _add_connectors(scenario: Scenario, pathless: list[str]) -> None:
    """Joins each road node without a path (on a motorway, say) to the nearest stop, so that a trip
    can name that place.

    Such a connector is its node's only path. So it opens no short cut, and puts no one on foot on
    the motorway.
    """
    stops = NearestNode({node: scenario.places[node] for node in scenario.stops})
    for node in pathless:
        length, stop = stops.find(scenario.places[node])
        if length <= LONGEST_CONNECTOR:
            _add_path(scenario, node, stop, length)
            scenario.changed["road nodes without a path, joined on foot to the nearest stop"] += 1
        else:
            scenario.changed["road nodes left without a path, as no stop is near"] += 1


def _add_path(scenario: Scenario, one: str, other: str, length: float) -> None:
    walk = walking_time(length)
    scenario.edges += [Edge(one, other, None, walk, length), Edge(other, one, None, walk, length)]
