"""Polygons from GeoJSON, a shapefile or a GeoPackage, in WGS 84: a service area, or zones."""
from __future__ import annotations

import logging
import re
import unicodedata
import zipfile
from pathlib import Path
from typing import Any

import fiona
import numpy as np
import pandas as pd
import shapely
from fiona.errors import FionaError
from fiona.transform import transform_geom
from shapely.errors import ShapelyError
from shapely.geometry import MultiPolygon, shape
from shapely.ops import unary_union
from shapely.validation import make_valid

from .account import Account, progress
from .arrays import Array
from .network import Network
from .places import Ground, Spots
from .table import Table, only_member
from .values import Refusal

if hasattr(shapely, "contains_xy"):
    contains = shapely.contains_xy
else:  # before Shapely 2
    from shapely.vectorized import contains  # type: ignore[no-redef]

# Only these: other formats of GDAL's can name further files, and web addresses.
DRIVERS = ["GeoJSON", "ESRI Shapefile", "GPKG"]
ID_FIELDS = "zone_id", "zone_no", "locationid", "location_id", "geoid", "taz", "zone", "id", "name"
OWN_ID = "feature id"  # a GeoJSON feature's, beside its properties


def read(path: Path, account: Account, by_number: bool = False) -> pd.DataFrame:
    """A row for each feature that has an area: its `polygons`, and its fields in lower case. With
    `by_number`, GeoJSON's ids are the field id even if they only count from 0."""
    progress(f"Reading {path.name}")
    logging.disable()  # Fiona's and Shapely's errors also come as exceptions
    try:
        with fiona.open(_source(path), enabled_drivers=DRIVERS) as layer:
            rows = [{OWN_ID: feature["id"] if layer.driver == "GeoJSON" else None,
                     **{name.lower(): value for name, value in feature["properties"].items()},
                     "polygons": _polygons(feature["geometry"], layer.crs_wkt, path)}
                    for feature in layer]
    except (FionaError, ShapelyError, ValueError, zipfile.BadZipFile) as error:
        raise Refusal(f"{path}: is not whole GeoJSON, a shapefile with its .shx and .dbf, or a "
                      "GeoPackage") from error
    # GDAL numbers the features from 0 where they have no ids, and no one means those.
    if by_number or [row[OWN_ID] for row in rows] != list(map(str, range(len(rows)))):
        rows = [{"id": row[OWN_ID], **row} for row in rows]
    account.dropped["shapes that have no area"] += sum(not row["polygons"] for row in rows)
    rows = [row for row in rows if row["polygons"]]
    if not rows:
        raise Refusal(f"{path}: has no polygon")
    return pd.DataFrame(rows, dtype=object).dropna(axis=1, how="all")


def _source(path: Path) -> str:
    if path.suffix.lower() != ".zip":
        return str(path.absolute())
    with zipfile.ZipFile(path) as archive:
        member = only_member(archive, ".shp", ".geojson", ".json", ".gpkg")
    return f"zip://{path.absolute()}!/{member}"


def _polygons(geometry: Any, system: str, path: Path) -> list[Any]:
    if not geometry or shape(geometry).is_empty:
        return []
    found = shape(transform_geom(system, "EPSG:4326", geometry) if system else geometry)
    west, south, east, north = found.bounds
    if not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
        raise Refusal(f"{path}: its coordinates are not degrees of longitude and latitude, and it "
                      "names no other system; save it in WGS 84, or with its .prj file")
    return _parts(make_valid(found))


def _parts(geometry: Any) -> list[Any]:
    if geometry.geom_type == "Polygon":
        return [geometry]
    return [part for each in getattr(geometry, "geoms", ()) for part in _parts(each)]


def union(polygons: list[Any]) -> Any:
    return MultiPolygon(_parts(unary_union(polygons)))


def fail_to_meet(path: Path, area: Any, network: Network) -> Refusal:
    middle, nodes = area.centroid, network.nodes
    return Refusal(f"{path}: misses the network: it lies around latitude {middle.y:.3f}, longitude "
                   f"{middle.x:.3f}, and the network around {nodes.lat.median():.3f}, "
                   f"{nodes.lon.median():.3f}")


def zone_key(name: object) -> str:
    """An id as it is compared. Spreadsheets and data frames make 7 or 7.0 of 007."""
    text = unicodedata.normalize("NFC", str(name)).strip().lower()
    number = re.fullmatch(r"0*(\d+)(\.0*)?", text)
    return number[1] if number else re.sub(r"[\s-]+", "_", text)


class Zones:
    """Features with the same id are one zone."""

    def __init__(self, path: Path, field: str | None, network: Network) -> None:
        self.path, self._account = path, network.account
        features = read(path, network.account, by_number=field == "id")
        fields = [name for name in features if name not in ("polygons", OWN_ID)]
        self.field = field.lower() if field else next(
            (name for name in ID_FIELDS if name in fields), "")
        if self.field not in fields:
            raise Refusal(f"{path}: say with --zone-field which field has the zones' ids: "
                          f"{', '.join(fields) or 'it has none'}")
        self._account.notes.append(f"The zones' ids are the field {self.field} of {path.name}.")
        groups = features.polygons.groupby(features[self.field].map(zone_key), sort=False)
        areas = {key: union([part for parts in group for part in parts]) for key, group in groups}
        self.ids = pd.Index(list(areas), dtype=object)
        self.spots = _spots(list(areas.values()), network)
        if self.spots.is_bare.all():
            raise fail_to_meet(path, unary_union(list(areas.values())), network)

    @staticmethod
    def keys(rows: Table, column: str) -> Array:
        codes, names = pd.factorize(rows.text(column, ""))
        names_as_keys = np.array([zone_key(name) for name in names], object)
        return np.asarray(names_as_keys[codes])

    def find(self, rows: Table, column: str) -> Array:
        """The zone that each row names."""
        zones: Array = self.ids.get_indexer(self.keys(rows, column))
        rows.refuse(zones < 0, column, self.lacking())
        return zones

    def lacking(self) -> str:
        return f"is a zone that the field {self.field} of {self.path} lacks"

    def draw(self, zones: Array, random: np.random.Generator) -> Array:
        self._account.changed["trip ends in zones off the network, put in their middle"] += (
            self.spots.is_bare[zones].sum())
        return self.spots.draw(zones, random)


def _spots(areas: list[Any], network: Network) -> Spots:
    nodes = network.nodes[Ground(network).walkways].sort_values("lon")
    lat, lon = nodes.lat.to_numpy(), nodes.lon.to_numpy()
    found = []
    for area in areas:
        west, south, east, north = area.bounds
        near = np.arange(*np.searchsorted(lon, [west, east]))
        near = near[(south <= lat[near]) & (lat[near] <= north)]
        found.append(nodes.index[near[contains(area, lon[near], lat[near])]])
    middles = [area.representative_point() for area in areas]
    return Spots(network, np.repeat(np.arange(len(areas)), [len(some) for some in found]),
                 np.concatenate(found),
                 pd.DataFrame([(point.y, point.x) for point in middles], columns=["lat", "lon"]))
