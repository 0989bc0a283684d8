"""Puts vehicles, stops and the ends of trips on the main roads, and accounts for each move."""
from __future__ import annotations

from functools import cached_property

from .geometry import NearestNode, Point, points_between
from .scenario import Place, Scenario

FURTHEST_FROM_ROAD = 500  # metres, as karri-sim's default for a position
ROAD_SAMPLING = 100  # metres between the points that stand for a road


class Placer:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._roads = {node: scenario.places[node] for node in scenario.road_nodes()}
        self._nearest = NearestNode(self._roads)
        self._moves: list[float] = []

    def depot(self, place: Place, kind: str) -> str:
        """The nearest node, however far that is."""
        if isinstance(place, str) and place in self._roads:
            return place
        length, node = self._nearest.find(self._point(place))
        self._scenario.changed[f"{kind} moved to the nearest node of the main network"] += 1
        self._moves.append(length)
        return node

    def stop(self, place: Place) -> str | None:
        if self._is_near(place):
            return self.depot(place, "stops")
        self._scenario.dropped[f"stops over {FURTHEST_FROM_ROAD} m from the main network"] += 1
        return None

    def trip_end(self, place: Place) -> Place:
        """What is far from every road stays a position. karri-sim then counts the trip as
        rejected, where dropping it would flatter the share that is served."""
        if self._is_near(place):
            return self.depot(place, "trip ends")
        self._scenario.changed[f"trip ends over {FURTHEST_FROM_ROAD} m from the main network, "
                               "left where they are"] += 1
        return self._point(place)

    def note_moves(self) -> None:
        if any(self._moves):
            mean = sum(self._moves) / len(self._moves)
            self._scenario.notes.append(
                f"The furthest move was {max(self._moves):,.0f} m, and the mean {mean:,.0f} m.")

    def _point(self, place: Place) -> Point:
        return self._scenario.places[place] if isinstance(place, str) else place

    def _is_near(self, place: Place) -> bool:
        """Whether a main road is near. Links can be kilometres long, so no node need be."""
        point = self._point(place)
        return (place in self._roads or self._nearest.find(point)[0] <= FURTHEST_FROM_ROAD
                or self._roadside.find(point)[0] <= FURTHEST_FROM_ROAD)

    @cached_property
    def _roadside(self) -> NearestNode:
        places = self._scenario.places
        roads = {tuple(sorted(edge[:2])) for edge in self._scenario.edges if edge.drive is not None}
        points = (point for one, other in roads
                  for point in points_between(places[one], places[other], ROAD_SAMPLING))
        return NearestNode({str(number): point for number, point in enumerate(points)})
