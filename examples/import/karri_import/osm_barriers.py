"""Closes a way at a barrier's node, and leaves the street on each side of it open.

Each side gets a node of its own, in the barrier's place. Only the segments of no length between
those and the barrier are closed.
"""
from __future__ import annotations

from collections import defaultdict
from typing import Iterator

import numpy as np
import pandas as pd

from . import osm_segments
from .arrays import Array
from .network import Network
from .osm_file import Extract
from .osm_tags import FREE_PASSAGE, Access, Passage, Use

Arm = tuple[int, int]  # a barrier and its neighbour on a way


def close(segments: pd.DataFrame, extract: Extract, network: Network) -> pd.DataFrame:
    """Adds the sides' nodes, and to the extract's uses those that the barriers leave."""
    uses = extract.uses
    passages = dict(_in_effect(extract, segments))
    network.account.changed["barriers that close their way to cars or walkers"] = len(passages)
    sides: dict[Arm, int] = {}
    counts, inserted = np.zeros(len(segments), int), []
    for row, arm, use in _arms(segments, passages):
        if _past(passages[arm[0]], uses[use]) != uses[use]:
            counts[row] += 1
            inserted.append(sides.setdefault(arm, len(sides)))
    added = network.add_nodes(np.array([barrier for barrier, _ in sides], int))
    segments = osm_segments.divide(segments, counts, added[inserted])

    numbers = {use: number for number, use in enumerate(uses)}
    left = segments.use.to_numpy(copy=True)
    for row, (barrier, _), use in _arms(segments, passages):
        left[row] = numbers.setdefault(_past(passages[barrier], uses[use]), len(numbers))
    uses[:] = numbers
    return segments.assign(use=left)


def join_to_one_side(network: Network, sides: Array) -> None:
    """Lets vehicles reach each barrier's own node from one side, so that it can be a depot."""
    on_road, barriers = network.on_road(), network.nodes.beside.to_numpy()[sides]
    wanted = on_road[sides] & ~on_road[barriers]
    barriers, firsts = np.unique(barriers[wanted], return_index=True)
    sides = sides[wanted][firsts]
    network.add_edges(source=np.r_[sides, barriers], target=np.r_[barriers, sides], drive=0.0)


def _arms(segments: pd.DataFrame, barriers: dict[int, Passage]) -> Iterator[tuple[int, Arm, int]]:
    """With the segment's row and its use."""
    touching = segments[segments.a.isin(barriers.keys()) | segments.b.isin(barriers.keys())]
    for row, a, b, use in touching[["a", "b", "use"]].itertuples():
        yield from ((row, arm, use) for arm in ((a, b), (b, a)) if arm[0] in barriers)


def _in_effect(extract: Extract, segments: pd.DataFrame) -> Iterator[tuple[int, Passage]]:
    """A barrier stops no one who has only one side of it to be on, as at the end of a street."""
    driven: defaultdict[int, set[int]] = defaultdict(set)
    walked: defaultdict[int, set[int]] = defaultdict(set)
    for _, (barrier, neighbour), use in _arms(segments, extract.barriers):
        driven[barrier].update([neighbour] if extract.uses[use].drivable else ())
        walked[barrier].update([neighbour] if extract.uses[use].walkable else ())
    for node in driven:
        cars, walkers = extract.barriers[node]
        passage = Passage(cars if len(driven[node]) > 1 else Access.OPEN,
                          walkers or len(walked[node]) < 2)
        if passage != FREE_PASSAGE:
            yield node, passage


def _past(passage: Passage, use: Use) -> Use:
    if passage.cars is Access.CLOSED:
        use = use._replace(forward=None, backward=None)
    elif passage.cars is Access.DESTINATION:
        forward, backward = (drive._replace(destination_only=True) if drive else None
                             for drive in (use.forward, use.backward))
        use = use._replace(forward=forward, backward=backward)
    return use if passage.walkers else use._replace(path=None)
