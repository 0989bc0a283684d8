"""Distances on the globe, the nearest of many points, and the points along a line.

Points are rows of metres from the globe's centre. Unlike degrees, these do not wrap at the date
line. A distance is a chord, which over 10 km is 1 mm short.
"""
from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Array, ranks

EARTH_RADIUS = 6371008.8  # metres, the mean


def in_space(lat: Array, lon: Array) -> Array:
    lat, lon = np.radians(np.asarray(lat, float)), np.radians(np.asarray(lon, float))
    from_axis = EARTH_RADIUS * np.cos(lat)
    return np.column_stack([from_axis * np.cos(lon), from_axis * np.sin(lon),
                            EARTH_RADIUS * np.sin(lat)])


def in_degrees(points: Array) -> tuple[Array, Array]:
    x, y, z = points.T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def distances(one: Array, other: Array) -> Array:
    steps = one - other
    squares: Array = np.einsum("ij,ij->i", steps, steps)
    return np.sqrt(squares)


def nearest(among: Array, points: Array) -> tuple[Array, Array]:
    """For each of `points`, the distance to the nearest row of `among`, and that row's number."""
    tree = cKDTree(among, balanced_tree=False, compact_nodes=False)  # far quicker to build
    metres, rows = tree.query(points)
    return metres, rows


def points_between(starts: Array, ends: Array,
                   spacing: float) -> tuple[Array, Array]:
    """The fewest points that part each straight line into equal steps of at most `spacing`: how
    many each line has, and all of them in order."""
    counts = np.maximum(np.ceil(distances(starts, ends) / spacing).astype(int) - 1, 0)
    line = np.repeat(np.arange(len(counts)), counts)
    share = (ranks(counts) + 1) / (counts[line] + 1)
    return counts, starts[line] + share[:, None] * (ends[line] - starts[line])


def offsets(points: Array, starts: Array, ends: Array) -> Array:
    """The distance from each point to the segment between two others."""
    along, across = ends - starts, points - starts
    squared = np.maximum(np.einsum("ij,ij->i", along, along), 1e-12)
    along *= np.clip(np.einsum("ij,ij->i", across, along) / squared, 0, 1)[:, None]
    return distances(across, along)
