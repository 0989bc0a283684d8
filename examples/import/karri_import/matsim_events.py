"""Reads MATSim's network change events as the changing times of links."""
from __future__ import annotations

import operator
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
import pandas as pd

from . import values
from .arrays import Array
from .matsim_network import Links, driving_time
from .matsim_xml import Document, Record
from .network import NONE
from .values import Refusal

# A factor or an offset applies to the value that the earlier events have left.
OPERATIONS: dict[str, Callable[[Array, float], object]] = {
    "absolute": lambda _, value: value, "scalefactor": operator.mul, "offset": operator.add}
# An absolute capacity is for a second, where the network's is for an hour.
SCALES = {"freespeed": 1, "flowCapacity": 3600}


class Event(NamedTuple):
    time: float
    links: list[int]
    changes: list[tuple[str, str, float]]  # of what, by which operation, and the value


def changes(path: Path, links: Links, top_speed: float) -> pd.DataFrame:
    """For edge_times. A capacity matters only in that 0 closes the link."""
    document = Document(path, "a file of network change events", "networkChangeEvents")
    events = [_event(Record(element, path), links)
              for elements in document.blocks("networkChangeEvent") for element in elements]
    if not any(event.links for event in events):
        raise Refusal(f"{path}: has no event on a link of the network")
    present = {"freespeed": links.frame.freespeed.to_numpy(copy=True),
               "flowCapacity": links.frame.capacity.to_numpy(copy=True)}
    found = []
    for time, named, steps in sorted(events, key=lambda event: event.time):
        for what, operation, value in steps:
            present[what][named] = OPERATIONS[operation](present[what][named], value)
        found.append(([time] * len(named), named, *(each[named] for each in present.values())))
    times, link, speed, capacity = map(np.concatenate, zip(*found))
    link = link.astype(int)
    return pd.DataFrame({"time": times, "link": link, "drive": driving_time(
        links.frame.length.to_numpy()[link], np.minimum(speed, top_speed), capacity)})


def _event(event: Record, links: Links) -> Event:
    named = [links.numbers.get(link.get("refId"), NONE) for link in event.children("link")]
    links.account.dropped["changes to links that the network lacks"] += named.count(NONE)
    steps = []
    for change in event.children(*SCALES):
        operation, where = change.field("type")
        if operation.lower() not in OPERATIONS:
            raise Refusal(f"{where} is {operation!r}, and not absolute, scaleFactor or offset")
        scale = 1 if operation.lower() == "scalefactor" else SCALES[change.tag]
        steps.append((change.tag, operation.lower(), values.number(*change.field("value")) * scale))
    return Event(values.seconds(*event.field("startTime")),
                 [link for link in named if link != NONE], steps)
