"""The time along each stretch of an OpenStreetMap network: by its tags, and by OSRM's CSV files of
segment speeds. Times of links are in the order of the links, so forward and backward in turn."""
from __future__ import annotations

from pathlib import Path
from typing import Sequence

import numpy as np
import pandas as pd

from . import table, values
from .account import Account
from .arrays import Array
from .network import NONE
from .osm_file import Extract
from .values import Refusal

SPEED_COLUMNS = ["from_node", "to_node", "speed"]  # in km/h. OSRM's further columns hold no time.


def driving(segments: pd.DataFrame, extract: Extract) -> Array:
    """Each segment's seconds in motion, forward and backward, and NaN where it is closed."""
    speeds = np.array([[drive.speed / 3.6 if drive else np.nan for drive in use[:2]]
                       for use in extract.uses]).reshape(-1, 2)
    seconds: Array = segments.length.to_numpy()[:, None] / speeds[segments.use]
    duration = np.array([use.duration for use in extract.uses], float)[segments.use]
    timed = ~np.isnan(duration)
    ferries = segments[timed]
    share = (ferries.length / ferries.groupby("way").length.transform("sum")).fillna(1).to_numpy()
    seconds[timed] = np.where(np.isnan(seconds[timed]), np.nan, (duration[timed] * share)[:, None])
    return seconds


def of_links(segments: pd.DataFrame, seconds: Array, extract: Extract) -> Array:
    """Sums the segments' seconds, and those lost at the signals and signs to which they lead."""
    columns = []
    for direction, (end, own) in enumerate([("b", "last"), ("a", "first")]):
        lost = extract.delays[direction, segments[own]] * (segments[end] == segments[own])
        columns.append(np.bincount(segments.stretch, seconds[:, direction] + lost))
    return np.column_stack(columns).ravel()


def changes(files: Sequence[tuple[float, Path]], segments: pd.DataFrame, extract: Extract,
            account: Account) -> pd.DataFrame:
    """For edge_times. As in OSRM, a speed holds until a later row or file names the same segment,
    a speed of 0 closes it, and none opens a direction that the map has closed."""
    seconds, size = driving(segments, extract), len(extract.node_ids)
    first, last = (segments[end].to_numpy(np.int64) for end in ("first", "last"))
    steps = np.column_stack([first * size + last, last * size + first])
    driven, length = ~np.isnan(seconds), segments.length.to_numpy()[:, None]
    found = []
    for time, path in sorted(files, key=lambda file: file[0]):
        speeds = _read_speeds(path, extract)
        known = speeds.index.isin(steps[driven])
        if not known.any():
            raise Refusal(f"{path}: names no two nodes that follow each other on a road of the map")
        account.dropped["speeds of segments that are missing or not driven"] += (~known).sum()
        speeds = speeds[known & ~speeds.index.duplicated(keep="last")]
        speed = speeds.reindex(steps.ravel()).to_numpy().reshape(steps.shape) / 3.6
        named = driven & ~np.isnan(speed)
        seconds[named] = np.divide(length, speed, out=np.full(speed.shape, np.inf),
                                   where=speed > 0)[named]
        rows, directions = np.nonzero(named)
        links = np.unique(2 * segments.stretch.to_numpy()[rows] + directions)
        found.append(pd.DataFrame({"time": time, "link": links,
                                   "drive": of_links(segments, seconds, extract)[links]}))
    return pd.concat(found)


def _read_speeds(path: Path, extract: Extract) -> pd.Series:
    """By step, which is NONE where the map lacks a node."""
    rows = table.parse_headless(table.read_text(path), path, SPEED_COLUMNS)
    start, end = (extract.nodes(rows.parse(column, _node_id).astype(np.int64))
                  for column in SPEED_COLUMNS[:2])
    steps = np.where((start == NONE) | (end == NONE), NONE, start * len(extract.node_ids) + end)
    return pd.Series(rows.parse("speed", values.amount), steps, float)


def _node_id(text: str, where: str) -> int:
    digits = text.removesuffix(".0")
    if not (digits.removeprefix("-").isdecimal() and len(digits) < 19):
        raise Refusal(f"{where} is {text!r}, which is not the id of a node")
    return int(digits)
