"""A network as two frames, which are read from and written to nodes.csv and edges.csv.

A node is known by its row's number. Times are in seconds, and lengths in metres.
"""
from __future__ import annotations

import itertools
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import geometry, graph, table, values
from .account import Account
from .arrays import Array

NONE = -1  # in place of a node or a link
NODE_DEFAULTS: dict[str, Any] = {
    "stop": False,  # riders may board and alight here
    "beside": NONE,  # for a node that the source lacks, the one after which it is named
    "junction": NONE,  # for a copy of a split junction, that junction
}
EDGE_DEFAULTS = {
    "drive": np.nan, "walk": np.nan,  # NaN closes the edge to that mode
    "length": 0.0,
    "link": NONE,  # what the source's turn bans and changing times call it
    "local": False,  # closed to through traffic
    "delay": 0.0,  # the part of `drive` that is there to keep such traffic out
}


def _frame(defaults: dict[str, Any], columns: dict[str, Any]) -> pd.DataFrame:
    given = {name: np.asarray(column) if np.ndim(column) else column
             for name, column in columns.items()}
    return pd.DataFrame({**defaults, **given}, copy=False)


class Network:
    """`nodes` has id, lat, lon and NODE_DEFAULTS. `edges` has source, target and EDGE_DEFAULTS."""

    def __init__(self, name: object, account: Account, **nodes: Any) -> None:
        self.name = name  # of its file, for messages
        self.account = account
        self.nodes = _frame(NODE_DEFAULTS, nodes)
        self.edges = _frame(EDGE_DEFAULTS, dict.fromkeys(("source", "target"), np.zeros(0, int)))

    @classmethod
    def read(cls, folder: Path, account: Account) -> Network:
        """From libkarri's own files."""
        nodes = table.read(folder / "nodes.csv", "id", "lat", "lon")
        edges = table.read(folder / "edges.csv", "from", "to", "drive")
        ids = nodes.ids("id")
        network = cls(folder, account, id=ids, lat=nodes.numbers("lat"), lon=nodes.numbers("lon"),
                      stop=nodes.parse("stop", values.truth, True).astype(bool))
        network.add_edges(source=edges.find("from", ids), target=edges.find("to", ids),
                          drive=edges.parse("drive", values.duration, np.nan),
                          walk=edges.parse("walk", values.duration, np.nan),
                          length=edges.parse("length", values.length, np.nan))
        return network

    def __len__(self) -> int:
        return len(self.nodes)

    def add_nodes(self, beside: Array, **columns: Any) -> Array:
        """Adds nodes that the source lacks, by default in the same places. Returns them."""
        added = self.nodes.iloc[beside].assign(**{**NODE_DEFAULTS, "beside": beside, **columns})
        self.nodes = pd.concat([self.nodes, added.astype(self.nodes.dtypes)], ignore_index=True)
        return np.arange(len(self) - len(added), len(self))

    def add_edges(self, **columns: Any) -> None:
        added = _frame(EDGE_DEFAULTS, columns).astype(self.edges.dtypes)
        self.edges = pd.concat([self.edges, added], ignore_index=True) if len(self.edges) else added

    def points(self, nodes: Any = slice(None)) -> Array:
        """For the functions of `geometry`."""
        return geometry.in_space(self.nodes.lat.to_numpy()[nodes], self.nodes.lon.to_numpy()[nodes])

    def nearest(self, among: Array, lat: Array,
                lon: Array) -> tuple[Array, Array]:
        """The metres from each position to the nearest of the nodes that the mask `among` has, of
        which there must be one, and that node."""
        nodes = np.flatnonzero(among)
        metres, rows = geometry.nearest(self.points(nodes), geometry.in_space(lat, lon))
        return metres, nodes[rows]

    def ends(self, mode: str) -> tuple[Array, Array]:
        """The sources and targets of the edges that are open to "drive" or "walk"."""
        is_open = self.edges[mode].notna().to_numpy()
        return self.edges.source.to_numpy()[is_open], self.edges.target.to_numpy()[is_open]

    def matrix(self, mode: str) -> Any:
        """The times as they are written, for scipy.sparse.csgraph."""
        return graph.matrix(len(self), *self.ends(mode), self.edges[mode].dropna().round(1))

    def mask(self, *nodes: Array | list[int]) -> Array:
        """Whether each node is among these."""
        among = np.zeros(len(self), bool)
        for some in nodes:
            among[some] = True
        return among

    def on_road(self) -> Array:
        """Whether a vehicle can leave each node. Copies of a junction do not count."""
        return np.asarray(self.mask(self.ends("drive")[0]) & (self.nodes.junction == NONE))

    def names(self) -> Array:
        """Each node's id. One that was added has that of the node beside it and a number: 42~1."""
        names = np.array(self.nodes.id, object)
        beside = self.nodes.beside.to_numpy()
        taken = {name for name in names if "~" in name} if self.nodes.id.dtype.kind == "O" else ()
        numbers: dict[int, Any] = {}
        for node in np.flatnonzero(beside != NONE).tolist():
            unused = numbers.setdefault(beside[node], itertools.count(1))
            tries = (f"{names[beside[node]]}~{number}" for number in unused)
            names[node] = next(name for name in tries if name not in taken)
        return names

    def tables(self, names: Array) -> dict[str, pd.DataFrame]:
        """The files, which leave out the nodes that no edge touches. Adds them to the account."""
        edges = self.edges
        used = self.mask(edges.source, edges.target)
        nodes = self.nodes.loc[used, ["id", "lat", "lon", "stop"]].assign(id=names[used])
        driven, walked = edges.drive.notna(), edges.walk.notna()
        roads, paths = edges.length[driven].sum() / 1000, edges.length[walked].sum() / 1000
        hours = (edges.drive - edges.delay).sum() / 3600
        speed = f", at a mean of {roads / hours:.1f} km/h" if hours else ""
        self.account.kept = type(self.account.kept)({
            f"nodes, around latitude {nodes.lat.median():.3f}, longitude {nodes.lon.median():.3f}":
                len(nodes),
            "nodes where vehicles may stop": nodes.stop.sum(),
            f"drivable edges, {roads:,.1f} km{speed}": driven.sum(),
            f"walkable edges, {paths:,.1f} km": walked.sum(),
            **self.account.kept})
        return {"nodes.csv": nodes, "edges.csv": pd.DataFrame(
            {"from": names[edges.source], "to": names[edges.target],
             **{column: edges[column] for column in ("drive", "walk", "length")}}, copy=False)}
