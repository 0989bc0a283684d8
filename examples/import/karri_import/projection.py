"""Turns another program's x and y into latitude and longitude, with pyproj."""
from __future__ import annotations

import argparse
import re
from typing import Callable

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from .arrays import Array
from .geometry import EARTH_RADIUS
from .values import Refusal

PLAIN_METRES = "Atlantis"  # MATSim's name for a plane that is nowhere, and its default

# MATSim's own names for systems, besides its WGS84_UTM ones.
CODES = {"WGS84": "4326", "GK4": "31468", "DHDN_GK4": "31468", "DHDN_SOLDNERBERLIN": "3068",
         "CH1903_LV03": "21781", "CH1903_LV03_GT": "21781", "CH1903_LV03_PLUS": "2056",
         "CH1903_LV03_PLUS_GT": "2056", "KROVAK": "5514", "NAD83_UTM17N": "26917",
         "WGS84_SVY21": "3414", "WGS84_TM": "3414"}


def add_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--crs", metavar="CODE", help="the network's coordinate system, such as "
                        "EPSG:32633, or Atlantis for plain metres (default: the one it declares)")


def is_plain_metres(name: str) -> bool:
    return name.lower() == PLAIN_METRES.lower()


class Plane:
    """Lays plain metres on the globe, with the first point at latitude 0 and longitude 0."""

    def __init__(self) -> None:
        self._origin: tuple[float, float] | None = None

    def transform(self, x: Array, y: Array) -> tuple[Array, Array]:
        self._origin = self._origin or (x[0], y[0])
        east, north = x - self._origin[0], y - self._origin[1]
        return np.degrees(east / EARTH_RADIUS), np.degrees(north / EARTH_RADIUS)


class Projection:
    def __init__(self, name: str, where: object) -> None:
        self.name = name.strip()
        self._transformer = Plane() if is_plain_metres(self.name) else _to_degrees(self.name, where)

    def degrees(self, x: Array, y: Array,
                where: Callable[[int], str]) -> tuple[Array, Array]:
        """The latitudes and longitudes. `where` names a point by its number."""
        lon, lat = self._transformer.transform(x, y)
        for row in np.flatnonzero(~((abs(lat) <= 90) & (abs(lon) <= 180)))[:1]:
            raise Refusal(f"{where(row)} at x={x[row]}, y={y[row]} is nowhere on Earth in "
                          f"{self.name}; check the coordinate system")
        return lat, lon

    def notes(self) -> list[str]:
        """What the account must say of the positions."""
        if not is_plain_metres(self.name):
            return []
        return ["The coordinates were read as plain metres, and laid around latitude 0, longitude "
                "0. If they belong to a real system, give it with --crs."]


def _to_degrees(name: str, where: object) -> Transformer:
    try:
        system = CRS(_definition(name))
        if not (system.is_projected or system.is_geographic):
            raise ProjError("not a system for maps")
        return Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except ProjError as error:
        raise Refusal(f"{where}: the coordinate system {name!r} is unknown; --crs takes a code "
                      f"such as EPSG:32633, or {PLAIN_METRES} for plain metres") from error


def _definition(name: str) -> str:
    name = CODES.get(name.upper(), name)
    if name.isdigit():
        return f"EPSG:{name}"
    utm = re.fullmatch(r"WGS84_UTM(\d\d?)([NS])", name.upper())
    if utm:
        return f"EPSG:{(32600 if utm[2] == 'N' else 32700) + int(utm[1])}"
    if not re.search(r"[:=\[]", name):  # PROJ would settle for a system with a similar name
        raise ProjError("neither a code nor a definition")
    return name
