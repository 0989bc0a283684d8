"""A grid of people and jobs, and a gravity model of who works where."""
from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from . import geometry, table, values
from .arrays import Array
from .network import Network
from .places import POSITIONS, Ground, Spots
from .values import Refusal

PEOPLE = "people", "population", "residents", "pop"
JOBS = "jobs", "employment", "workplaces"
JOBS_WEIGHED = 128  # for each trip, so that time grows with the trips and not with cells squared
TRIPS_AT_ONCE = 10_000
LEAST_REACH = 250.0  # metres from a cell's middle to its streets


def read(path: Path, network: Network) -> tuple[pd.DataFrame, Spots]:
    """Cells that have no street have no people and no jobs either."""
    rows, (north, east, people) = table.read_either(
        path, [(*position, name) for position in POSITIONS for name in PEOPLE])
    jobs = next(filter(rows.has, JOBS), people)
    lat, lon = rows.position(north, east)
    cells = pd.DataFrame({"lat": lat, "lon": lon, "people": rows.parse(people, _count, 0.0),
                          "jobs": rows.parse(jobs, _count, 0.0)})
    for column, name in ("people", people), ("jobs", jobs):
        if not cells[column].sum() > 0:
            raise Refusal(f"{path}: every cell's {name} is 0")
    spots = _spots(cells, network)
    network.account.dropped["people in cells off the network"] = round(
        cells.people[spots.is_bare].sum())
    cells.loc[spots.is_bare, ["people", "jobs"]] = 0.0
    if not (cells.people.any() and cells.jobs.any()):
        raise Refusal(f"{path}: misses the network: no cell with {people}, or none with {jobs}, is "
                      "near a street")
    if jobs == people:
        network.account.notes.append("The grid has no jobs, so trips go to where people live.")
    return cells, spots


def _count(text: str, where: str) -> float:
    return 0.0 if text.upper() in values.UNKNOWN else values.amount(text, where)


def _spots(cells: pd.DataFrame, network: Network) -> Spots:
    """A cell has the walkways to which its middle is the nearest, up to the grid's spacing away.
    One that lies between the nodes of a street has the nearest."""
    middles, walkways = geometry.in_space(cells.lat, cells.lon), Ground(network).walkways
    spacing = np.median(cKDTree(middles).query(middles, 2)[0][:, 1]) if len(cells) > 1 else 0
    reach = max(spacing, LEAST_REACH)
    metres, cell = geometry.nearest(middles, network.points(walkways))
    near = metres <= reach
    to_node, node = network.nearest(walkways, cells.lat, cells.lon)
    between = (np.bincount(cell[near], minlength=len(cells)) == 0) & (to_node <= LEAST_REACH)
    return Spots(network, np.r_[cell[near], np.flatnonzero(between)],
                 np.r_[np.flatnonzero(walkways)[near], node[between]], cells)


def draw_jobs(cells: pd.DataFrame, homes: Array, distance: float,
              random: np.random.Generator) -> Array:
    """A cell for each home, by its jobs times exp(-metres / distance), among some drawn by jobs."""
    middles = geometry.in_space(cells.lat, cells.lon)
    shares = (cells.jobs / cells.jobs.sum()).to_numpy()
    chosen = []
    for some in np.array_split(homes, len(homes) // TRIPS_AT_ONCE + 1):
        jobs = random.choice(len(cells), (len(some), JOBS_WEIGHED), p=shares)
        metres = np.linalg.norm(middles[jobs] - middles[some, None], axis=2)
        # With Gumbel noise, each is the greatest as often as its weight says.
        best = np.argmax(random.gumbel(size=jobs.shape) - metres / distance, axis=1)
        chosen.append(jobs[np.arange(len(some)), best])
    return np.concatenate(chosen)
