"""Words what an import kept, dropped and changed."""
from __future__ import annotations

from statistics import median
from typing import Iterable, Iterator

from .scenario import Scenario


def lines(scenario: Scenario) -> Iterator[str]:
    nodes = scenario.nodes()
    drivable = [edge.length for edge in scenario.edges if edge.drive is not None]
    walkable = [edge.length for edge in scenario.edges if edge.walk is not None]
    requests = scenario.requests or []
    lat = median(scenario.places[node].lat for node in nodes)
    lon = median(scenario.places[node].lon for node in nodes)
    yield from _section("Kept", [
        (f"nodes, around latitude {lat:.3f}, longitude {lon:.3f}", len(nodes)),
        ("nodes where vehicles may stop", len(scenario.stops)),
        (f"drivable edges, {sum(drivable) / 1000:,.1f} km", len(drivable)),
        (f"walkable edges, {sum(walkable) / 1000:,.1f} km", len(walkable)),
        *scenario.kept.items(),
        ("vehicles", len(scenario.vehicles or [])),
        ("breaks and returns to a hub", len(scenario.breaks or [])),
        ("requests", len(requests)),
        ("requests that are booked ahead", sum(trip.earliest is not None for trip in requests)),
    ])
    yield from _section("Dropped", scenario.dropped.most_common())
    yield from _section("Changed", scenario.changed.most_common())
    yield from scenario.notes


def _section(title: str, counts: Iterable[tuple[str, int]]) -> list[str]:
    lines = [f"  {kind:<72} {count:>11,}" for kind, count in counts if count]
    return [title, *lines] if lines else [f"{title} nothing"]
