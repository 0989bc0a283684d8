"""Distances on the globe, the nearest of many points, and the points along a line."""
from __future__ import annotations

import math
from itertools import accumulate
from typing import NamedTuple, Sequence

EARTH_RADIUS = 6371008.8  # metres, the mean


class Point(NamedTuple):
    lat: float
    lon: float


def in_space(point: Point) -> tuple[float, float, float]:
    """Metres from the globe's centre. Unlike degrees, these do not wrap at the date line."""
    lat, lon = math.radians(point.lat), math.radians(point.lon)
    from_axis = EARTH_RADIUS * math.cos(lat)
    return from_axis * math.cos(lon), from_axis * math.sin(lon), EARTH_RADIUS * math.sin(lat)


def distances_along(line: Sequence[Point]) -> list[float]:
    """Metres from a line's start to each of its points. Over 10 km a chord is 1 mm short."""
    points = [in_space(point) for point in line]
    return list(accumulate(map(math.dist, points, points[1:]), initial=0.0))


def points_between(start: Point, end: Point, spacing: float) -> list[Point]:
    """The fewest points that part a straight line into equal steps of at most `spacing` metres."""
    one, other = in_space(start), in_space(end)
    steps = math.ceil(math.dist(one, other) / spacing)
    points = []
    for step in range(1, steps):
        x, y, z = (a + (b - a) * step / steps for a, b in zip(one, other))
        points.append(Point(math.degrees(math.atan2(z, math.hypot(x, y))),
                            math.degrees(math.atan2(y, x))))
    return points


def thin(line: Sequence[Point], tolerance: float, spacing: float) -> list[int]:
    """Indices of points that trace the line to within `tolerance` metres (Douglas and Peucker),
    and lie at most `spacing` metres apart along it wherever it has a point between."""
    points = [in_space(point) for point in line]
    along = distances_along(line)
    kept = [0]
    pending = [len(line) - 1]
    while pending:
        first, last = kept[-1], pending[-1]
        between = range(first + 1, last)
        offset, corner = max(((_offset(points[k], points[first], points[last]), k)
                              for k in between), default=(0.0, last))
        if offset > tolerance:
            pending.append(corner)
        elif between and along[last] - along[first] > spacing:
            middle = (along[first] + along[last]) / 2
            pending.append(min(between, key=lambda k: abs(along[k] - middle)))
        else:
            kept.append(pending.pop())
    return kept


def _offset(point: Sequence[float], start: Sequence[float], end: Sequence[float]) -> float:
    """The distance from a point to the segment between two others."""
    squared = math.dist(start, end) ** 2
    projected = sum((p - s) * (e - s) for p, s, e in zip(point, start, end))
    share = min(max(projected / squared, 0.0), 1.0) if squared else 0.0
    return math.dist(point, [s + share * (e - s) for s, e in zip(start, end)])


class NearestNode:
    """A k-d tree in a list: the middle of each range splits it along that range's axis."""

    def __init__(self, places: dict[str, Point]) -> None:
        self._items = [(in_space(point), node) for node, point in places.items()]
        self._arrange(0, len(self._items), 0)

    def _arrange(self, low: int, high: int, axis: int) -> None:
        if high - low > 1:
            self._items[low:high] = sorted(self._items[low:high], key=lambda item: item[0][axis])
            middle = (low + high) // 2
            self._arrange(low, middle, (axis + 1) % 3)
            self._arrange(middle + 1, high, (axis + 1) % 3)

    def find(self, point: Point) -> tuple[float, str]:
        """The distance in metres and the node, with the least id among equals."""
        target = in_space(point)
        best = (math.inf, "")
        pending = [(0.0, 0, len(self._items), 0)]
        while pending:
            at_least, low, high, axis = pending.pop()
            if low == high or at_least > best[0]:
                continue
            middle = (low + high) // 2
            position, node = self._items[middle]
            best = min(best, (math.dist(position, target), node))
            past = target[axis] - position[axis]
            sides = [(max(past, at_least), low, middle, (axis + 1) % 3),
                     (max(-past, at_least), middle + 1, high, (axis + 1) % 3)]
            pending += sides if past > 0 else reversed(sides)  # the nearer side is taken first
        return best
