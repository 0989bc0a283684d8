"""Reads an origin-destination matrix: a row for each pair of zones, or a square."""
from __future__ import annotations

import re
from pathlib import Path

import numpy as np
import pandas as pd

from . import table, values
from .shapes import Zones, zone_key
from .table import Table
from .values import Refusal

ENDS = [("origin", "destination"), ("from", "to"), ("origin_zone", "destination_zone"),
        ("from_zone", "to_zone"), ("o", "d")]
COUNTS = "trips", "count", "flow", "demand", "value"
TOTALS = "total", "totals", "grand_total", "sum", "all"  # as a pivot table has them


def read(path: Path, zones: Zones) -> pd.DataFrame:
    """The origin, destination and trips of each flow, and its hour if the file gives one."""
    try:
        rows, columns = table.read_either(path, [(*ends, name) for ends in ENDS for name in COUNTS])
    except table.NoHeader:
        flows = _read_square(path, zones)
    else:
        flows = _read_pairs(rows, zones, *columns)
    if not flows.trips.sum() > 0:
        raise Refusal(f"{path}: has no trips: every value is 0")
    return flows


def _read_pairs(rows: Table, zones: Zones, origin: str, destination: str,
                count: str) -> pd.DataFrame:
    flows = pd.DataFrame({"origin": zones.find(rows, origin),
                          "destination": zones.find(rows, destination),
                          "trips": rows.parse(count, values.amount, 0.0)})
    return flows.assign(hour=rows.parse("hour", values.hour)) if rows.has("hour") else flows


def _read_square(path: Path, zones: Zones) -> pd.DataFrame:
    """Origins are in the first column, and destinations in the header."""
    text = table.read_text(path)
    lines = ([cell.strip('" ') for cell in re.split("[,;\t|]", line)[1:]]
             for line in text.splitlines()[:table.HEADER_SEARCH])
    known = next((cell for cells in lines for cell in cells if zone_key(cell) in zones.ids), None)
    if known is None:
        raise Refusal(f"{path}: has neither the columns origin, destination and trips, nor a "
                      f"header of the zones in the field {zones.field} of {zones.path}")
    rows = table.parse(text, path, table.column_name(known))
    label, *headings = rows.frame.columns
    if zone_key(label) in zones.ids or any(name in COUNTS for name in headings):
        raise Refusal(f"{rows.name}: needs the header origin,destination,trips; or as a square, "
                      "the origins in its first column and the destinations in its header")
    rows = rows.only(np.array([zone_key(name) not in TOTALS or zone_key(name) in zones.ids
                               for name in rows.frame.iloc[:, 0]], bool))
    rows.frame.columns = ["origin", *headings]
    origins = zones.find(rows, "origin")
    flows = []
    for name in headings:
        if zone_key(name) in zones.ids:
            trips = rows.parse(name, values.amount, 0.0)
            column = {"origin": origins, "destination": zones.ids.get_loc(zone_key(name)),
                      "trips": trips}
            flows.append(pd.DataFrame(column)[trips > 0])
        elif name not in TOTALS and (name or (rows.frame[""].to_numpy() != "").any()):
            raise Refusal(f"{path}: the heading {name!r} {zones.lacking()}")
    return pd.concat(flows).sort_values(["origin", "destination"])
