"""Reads MATSim's XML files, plain or compressed, an element at a time.

The parser is the standard library's, which never loads a DTD or an external entity.
"""
from __future__ import annotations

from pathlib import Path
from typing import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError, iterparse

from . import compression, values
from .geometry import Point
from .projection import Projection
from .values import Refusal


class Record:
    """An element, which knows how to name itself in a message."""

    def __init__(self, element: Element, within: str) -> None:
        self.element = element
        self.tag = element.tag
        name = element.get("id")
        self.where = f"{within}: {self.tag}" + (f" {name!r}" if name else "")

    def get(self, attribute: str, default: str = "") -> str:
        return self.element.get(attribute, "").strip() or default

    def field(self, attribute: str, default: str = "") -> tuple[str, str]:
        """A value that must be there, and its name: what the readers in `values` take."""
        text = self.get(attribute, default)
        if not text:
            raise Refusal(f"{self.where} has no {attribute}")
        return text, f"{self.where}: {attribute}"

    def time(self, attribute: str) -> float | None:
        if self.get(attribute) in ("", "undefined"):
            return None
        return values.seconds(*self.field(attribute))

    def point(self, projection: Projection) -> Point:
        x, y = values.number(*self.field("x")), values.number(*self.field("y"))
        return projection.point(x, y, self.where)

    def children(self, *tags: str) -> list[Record]:
        return [Record(child, self.where) for child in self.element if child.tag in tags]

    def properties(self) -> Record:
        """What MATSim calls the element's attributes, to be read like XML's own."""
        found = {item.get("name", ""): item.text or item.get("value") or ""
                 for block in self.element if block.tag == "attributes" for item in block}
        properties = Record(Element("attributes", found), "")
        properties.where = self.where
        return properties


class Document:
    """A file whose root must be one of `roots`. `kind` names it for the user."""

    def __init__(self, path: Path, kind: str, *roots: str) -> None:
        self.path = path
        self._kind = kind
        self._roots = roots
        self.root = ""  # these two are at the top, so known by the first record
        self.crs = ""

    def records(self, *tags: str) -> Iterator[Record]:
        """The elements with these tags, each with a unique id. None is kept in memory here."""
        taken: dict[str, set[str]] = {tag: set() for tag in tags}
        for element in self._elements(tags):
            record = Record(element, str(self.path))
            name, _ = record.field("id")
            taken[record.tag].add(values.new_id(name, taken[record.tag],
                                                f"{self.path}: {record.tag}"))
            yield record

    def _elements(self, tags: Collection[str]) -> Iterator[Element]:
        parents: list[Element] = []
        for event, element in self._events():
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]  # without its namespace
                if not parents:
                    self._check_root(element)
                parents.append(element)
                continue
            parents.pop()
            if len(parents) == 2 and element.get("name") == "coordinateReferenceSystem":
                self.crs = (element.text or "").strip()
            elif element.tag in tags:
                yield element
                parents[-1].clear()  # a population can be larger than memory

    def _check_root(self, root: Element) -> None:
        if root.tag not in self._roots:
            raise Refusal(f"{self.path}: is not {self._kind}: it starts with <{root.tag}>, "
                          f"not <{self._roots[0]}>")
        self.root = root.tag

    def _events(self) -> Iterator[tuple[str, Element]]:
        with compression.opened(self.path) as source:
            try:
                yield from iterparse(source, events=("start", "end"))
            except (ParseError, LookupError, ValueError) as error:  # the last two are for encodings
                raise Refusal(f"{self.path}: is cut off, or is not XML ({error})") from error
