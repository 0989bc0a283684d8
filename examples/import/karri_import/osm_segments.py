"""Shapes OpenStreetMap's ways into the stretches of street between the nodes that are kept.

Segments are a frame, with a row for each step of a way:

    a, b        its nodes, in the way's direction
    first, last the map's own two nodes between which it lies
    way, use    their numbers in the extract
    stretch     at the end, its stretch. That is the links 2 * stretch and, backward, one more.
"""
from __future__ import annotations

from typing import Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csgraph

from . import geometry, graph
from .account import Account
from .arrays import Array, in_batches, ranks
from .network import Network
from .osm_file import Extract
from .osm_tags import Use

# In metres: how far an edge may stray from its way on a map, and the most between two nodes. On a
# street the nodes are where riders meet vehicles. On a motorway they serve only the map.
STREET_TOLERANCE, STREET_SPACING = 10, 200
MOTORWAY_TOLERANCE = 40


def of_ways(extract: Extract, account: Account) -> pd.DataFrame:
    """A way is cut where it leaves the extract. No segment may bridge the gap."""
    nodes = extract.members
    way = np.repeat(np.arange(len(extract.way_ids), dtype=np.int32), extract.way_sizes)
    inside = ~np.isnan(extract.lat)[nodes]
    # Some ways name a node twice in a row.
    steps = (way[:-1] == way[1:]) & inside[:-1] & inside[1:] & (nodes[:-1] != nodes[1:])
    a, b, of_step = nodes[:-1][steps], nodes[1:][steps], way[1:][steps]
    left = np.unique(of_step)
    account.dropped["ways with no two nodes in a row inside the extract"] += (
        len(extract.way_ids) - len(left))
    account.changed["ways cut at the extract's edge"] += np.isin(left, way[~inside]).sum()
    return pd.DataFrame({"a": a, "b": b, "first": a, "last": b, "way": of_step,
                         "use": extract.way_uses[of_step]})


def divide(segments: pd.DataFrame, counts: Array, nodes: Array) -> pd.DataFrame:
    """Puts so many of `nodes`, in their order, between the ends of each segment."""
    parts = segments.iloc[np.repeat(np.arange(len(segments)), counts + 1)].reset_index(drop=True)
    later = np.flatnonzero(ranks(counts + 1))
    parts.loc[later, "a"] = parts.loc[later - 1, "b"] = np.asarray(nodes, np.int32)
    return parts


def lengths(segments: pd.DataFrame, points: Array) -> Array:
    a, b = segments.a.to_numpy(), segments.b.to_numpy()
    return in_batches(lambda some: geometry.distances(points[a[some]], points[b[some]]), len(a))


def fill_gaps(segments: pd.DataFrame, uses: Sequence[Use], network: Network) -> pd.DataFrame:
    """Adds nodes to meet at where a straight street has no point for a long way."""
    long = _is_street(uses)[segments.use] & (lengths(segments, network.points()) > STREET_SPACING)
    ends = segments.loc[long, ["a", "b"]].to_numpy()
    # Ways that run along each other share the new nodes.
    gaps, gap = np.unique(np.sort(ends), axis=0, return_inverse=True)
    starts, stops = map(network.points, gaps.T)
    sizes, points = geometry.points_between(starts, stops, STREET_SPACING)
    lat, lon = geometry.in_degrees(points)
    added = network.add_nodes(np.repeat(gaps[:, 0], sizes), lat=lat, lon=lon)
    network.account.changed["nodes added along straight streets"] = len(added)

    counts = np.zeros(len(segments), int)
    counts[long] = sizes[gap.ravel()]
    owner, rank = np.repeat(np.arange(len(ends)), counts[long]), ranks(counts[long])
    gap = gap.ravel()[owner]
    rank = np.where(ends[owner, 0] < ends[owner, 1], rank, sizes[gap] - 1 - rank)
    return divide(segments, counts, added[(np.cumsum(sizes) - sizes)[gap] + rank])


def into_stretches(segments: pd.DataFrame, uses: Sequence[Use], fixed: Array,
                   network: Network) -> pd.DataFrame:
    """Returns the segments in order along their stretches, with stretch and length. Those end at
    the junctions, at the nodes in the mask `fixed`, and at enough others to trace each street."""
    order, opens = _chains(segments, fixed)
    segments = segments.iloc[order].reset_index(drop=True)
    points = network.points()
    segments["length"] = lengths(segments, points)
    _thin(segments, points, _is_street(uses)[segments.use], opens)
    network.account.changed["shape points merged into edges"] = (~opens).sum()
    segments["stretch"] = np.cumsum(opens, dtype=np.int32) - 1
    return segments


def _is_street(uses: Sequence[Use]) -> Array:
    return np.array([use.walkable or not (use.no_stopping or use.ferry) for use in uses], bool)


def _chains(segments: pd.DataFrame, fixed: Array) -> tuple[Array, Array]:
    """Joins each segment to one that merely continues it, since mappers split ways at every bridge.
    Returns an order along the chains, and in that order whether each segment opens one."""
    a, b, use = (segments[name].to_numpy() for name in ("a", "b", "use"))
    count, size = len(a), len(fixed)
    passed = (np.bincount(a, minlength=size) == 1) & (np.bincount(b, minlength=size) == 1) & ~fixed
    leaving = np.zeros(size, np.int32)
    leaving[a] = np.arange(count)
    earlier = np.flatnonzero(passed[b] & (use[leaving[b]] == use))
    later = leaving[b[earlier]]
    opens = np.ones(count, bool)
    opens[later] = False
    chain = graph.components(count, earlier, later)
    names, firsts = np.unique(chain, return_index=True)
    opens[firsts[~np.isin(names, chain[opens])]] = True  # of rings
    # A search from all the openers at once meets each chain's segments in their order.
    openers = np.flatnonzero(opens)
    steps = graph.matrix(count + 1, np.r_[earlier, np.full(len(openers), count)],
                         np.r_[later, openers])
    order = csgraph.breadth_first_order(steps, count, return_predecessors=False)[1:]
    order = order[np.argsort(chain[order], kind="stable")]
    return order, opens[order]


def _thin(segments: pd.DataFrame, points: Array, street: Array,
          opens: Array) -> None:
    """Douglas and Peucker's method, on all chains at once. Each round splits every stretch that
    strays too far at its furthest point, and every other that is too long near its middle."""
    a, b = segments.a.to_numpy(), segments.b.to_numpy()
    along = np.r_[0, np.cumsum(segments.length)]
    inner = np.flatnonzero(~opens)  # the segments whose first node is still in question
    while len(inner):
        bounds = np.r_[np.flatnonzero(opens), len(opens)]
        stretch = np.searchsorted(bounds, inner)
        start, end = bounds[stretch - 1], bounds[stretch]
        corners = np.array([a[inner], a[start], b[end - 1]])
        offset = in_batches(lambda some: geometry.offsets(*points[corners[:, some]]), len(inner))
        is_first = np.r_[True, np.diff(stretch) > 0]
        firsts, group = np.flatnonzero(is_first), np.cumsum(is_first) - 1
        strays = np.maximum.reduceat(offset, firsts)[group] > np.where(
            street[inner], STREET_TOLERANCE, MOTORWAY_TOLERANCE)
        split = strays | (street[inner] & (along[end] - along[start] > STREET_SPACING))
        merit = np.where(strays, offset, -abs(along[inner] - (along[start] + along[end]) / 2))
        best = np.flatnonzero(split & (merit == np.maximum.reduceat(merit, firsts)[group]))
        opens[inner[best[np.diff(group[best], prepend=-1) > 0]]] = True
        inner = inner[split & ~opens[inner]]
