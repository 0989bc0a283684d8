"""Turns a source's changing link times into the rows of karri-sim's --edge-times."""
from __future__ import annotations

import pandas as pd

from .arrays import Array
from .network import Network
from .roads import LONGEST_EDGE

FILE = "edge-times.csv"
PAIR = ["source", "target"]


def table(network: Network, changes: pd.DataFrame, names: Array) -> pd.DataFrame:
    """`changes` has time, link and drive, which is infinite while the link is closed. Of two
    changes to a link at one time, the later row counts.

    A row of the result stands for all the edges between its two nodes, so it has the time of the
    fastest. It is written only where that time changes.
    """
    changes = changes.astype({"time": float, "link": int, "drive": float})
    edges = network.edges.loc[network.edges.drive.notna(), [*PAIR, "link", "drive", "delay"]]
    network.account.dropped["changes of time on links that are not driven"] += (
        ~changes.link.isin(edges.link)).sum()
    moments = changes[["time", "link"]].merge(edges, on="link")[["time", *PAIR]].drop_duplicates()
    # Each edge's time at each moment when one between the same nodes changes.
    then = pd.merge_asof(moments.merge(edges, on=PAIR).sort_values("time"),
                         changes.sort_values("time", kind="stable"),
                         on="time", by="link", suffixes=("_before", ""))
    then["drive"] = (then.drive + then.delay).fillna(then.drive_before)
    rows = then.groupby([*PAIR, "time"])[["drive", "drive_before"]].min().round(1).reset_index()
    previous = rows.groupby(PAIR).drive.shift().fillna(rows.drive_before)
    rows = rows[rows.drive != previous].sort_values("time", kind="stable")
    network.account.kept[f"new times for edges, at {rows.time.nunique():,} moments"] = len(rows)
    network.account.notes.append(f"To drive by the changing times, give karri-sim --edge-times "
                                 f"with {FILE}.")
    return pd.DataFrame({"time": rows.time, "from": names[rows.source], "to": names[rows.target],
                         "drive": rows.drive.mask(rows.drive > LONGEST_EDGE)})
