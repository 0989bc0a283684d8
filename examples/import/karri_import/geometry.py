"""Distances on the globe, the nearest of many points, and the points along a line.

Points are rows of metres from the globe's centre. Unlike degrees, these do not wrap at the date
line. A distance is a chord, which over 10 km is 1 mm short.
"""
from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

EARTH_RADIUS = 6371008.8  # metres, the mean


def in_space(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    lat, lon = np.radians(np.asarray(lat, float)), np.radians(np.asarray(lon, float))
    from_axis = EARTH_RADIUS * np.cos(lat)
    return np.column_stack([from_axis * np.cos(lon), from_axis * np.sin(lon),
                            EARTH_RADIUS * np.sin(lat)])


def in_degrees(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    x, y, z = points.T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def distances(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    steps = one - other
    return np.sqrt(np.einsum("ij,ij->i", steps, steps))


def nearest(among: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each of `points`, the distance to the nearest row of `among`, and that row's number."""
    tree = cKDTree(among, balanced_tree=False, compact_nodes=False)  # far quicker to build
    metres, rows = tree.query(points)
    return metres, rows


def ranks(counts: np.ndarray) -> np.ndarray:
    """Counts from 0 within each run: [2, 0, 3] gives [0, 1, 0, 1, 2]."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def points_between(starts: np.ndarray, ends: np.ndarray,
                   spacing: float) -> tuple[np.ndarray, np.ndarray]:
    """The fewest points that part each straight line into equal steps of at most `spacing`: how
    many each line has, and all of them in order."""
    counts = np.maximum(np.ceil(distances(starts, ends) / spacing).astype(int) - 1, 0)
    line = np.repeat(np.arange(len(counts)), counts)
    share = (ranks(counts) + 1) / (counts[line] + 1)
    return counts, starts[line] + share[:, None] * (ends[line] - starts[line])


def offsets(points: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The distance from each point to the segment between two others."""
    along, across = ends - starts, points - starts
    squared = np.maximum(np.einsum("ij,ij->i", along, along), 1e-12)
    along *= np.clip(np.einsum("ij,ij->i", across, along) / squared, 0, 1)[:, None]
    return distances(across, along)
