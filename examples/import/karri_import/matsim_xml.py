"""Reads MATSim's XML files, plain or compressed, a block at a time.

The parser is the standard library's, which never loads a DTD or an external entity.
"""
from __future__ import annotations

from pathlib import Path
from typing import Callable, Collection, Iterator, Sequence
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

import numpy as np
import pandas as pd

from . import table, values
from .account import progress
from .arrays import Array
from .values import Refusal

BLOCK = 1 << 19  # bytes


class Record:
    """An element, which knows how to name itself in a message."""

    __slots__ = "element", "tag", "_within"

    def __init__(self, element: Element, within: Record | Path) -> None:
        self.element = element
        self.tag = element.tag
        self._within = within

    @property
    def where(self) -> str:
        within = self._within.where if isinstance(self._within, Record) else str(self._within)
        name = self.element.get("id")
        return within + (f": {self.tag}" + (f" {name!r}" if name else "") if self.tag else "")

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

    def children(self, *tags: str) -> list[Record]:
        return [Record(child, self) for child in self.element if child.tag in tags]

    def properties(self) -> Record:
        """What MATSim calls the element's attributes, to be read like XML's own."""
        found = {item.get("name", ""): item.text or item.get("value") or ""
                 for block in self.element.findall("attributes") for item in block}
        return Record(Element("", found), self)


class Rows(table.Table):
    """Elements of one kind as a table, with a column for any attribute. `within` gives what holds
    the element of a row."""

    def __init__(self, elements: Sequence[Element], within: Callable[[int], Record | Path]) -> None:
        super().__init__(pd.DataFrame(index=range(len(elements))), None)
        self.elements = elements
        self._within = within

    def has(self, column: str) -> bool:
        return True

    def record(self, row: int) -> Record:
        return Record(self.elements[row], self._within(row))

    def where(self, row: int) -> str:
        return self.record(row).where

    def times(self, column: str) -> Array:
        """NaN where there is none."""
        return self.parse(column, _time, np.nan).astype(float)

    def _cells(self, column: str) -> Array:
        return np.array([each.get(column, "") for each in self.elements], object)


def _time(text: str, where: str) -> float:
    return np.nan if text == "undefined" else values.seconds(text, where)


class Document:
    """A file whose root must be one of `roots`. `kind` names it for the user."""

    def __init__(self, path: Path, kind: str, *roots: str) -> None:
        self.path = path
        self._kind = kind
        self._roots = roots
        self.root = ""  # these two are at the top, so known by the first record
        self.crs = ""

    def records(self, *tags: str) -> Iterator[Record]:
        """The elements with these tags, each with a unique id."""
        taken: dict[str, set[str]] = {tag: set() for tag in tags}
        for elements in self.blocks(*tags):
            for element in elements:
                record = Record(element, self.path)
                name = record.get("id") or record.field("id")[0]
                taken[record.tag].add(values.new_id(name, taken[record.tag],
                                                    f"{self.path}: {record.tag}"))
                yield record

    def blocks(self, *tags: str) -> Iterator[list[Element]]:
        """The elements with these tags, as they are read. None is kept in memory here, since a
        population can be larger than that."""
        builder = TreeBuilder()
        top = builder.start("top", {})  # through which the tree can be seen while it grows
        parser, count = XMLParser(target=builder), 0
        with table.opened(self.path) as source:
            while True:
                block = source.read(BLOCK)
                try:
                    parser.feed(block) if block else parser.close()
                except (ParseError, LookupError, ValueError) as error:  # the last two: encodings
                    raise Refusal(f"{self.path}: is cut off, or is not XML ({error})") from error
                if len(top):
                    self._read_top(top[0])
                    elements = _take(top[0], tags, whole=not block)
                    count += len(elements)
                    progress(f"Reading {self.path.name}: {count:,} records")
                    yield elements
                if not block:
                    return

    def _read_top(self, root: Element) -> None:
        namespace, _, self.root = root.tag.rpartition("}")
        if self.root not in self._roots:
            raise Refusal(f"{self.path}: is not {self._kind}: it starts with <{self.root}>, "
                          f"not <{self._roots[0]}>")
        for element in root.iterfind(".//*") if namespace else ():
            element.tag = element.tag.rpartition("}")[2]
        self.crs = Record(root, self.path).properties().get("coordinateReferenceSystem", self.crs)


def _take(parent: Element, tags: Collection[str], whole: bool) -> list[Element]:
    """Removes what the parser has finished, and returns the elements in it that have these tags.
    Unless the parent is whole, its last child may still grow."""
    finished = len(parent) if whole else max(len(parent) - 1, 0)
    found = []
    for child in parent[:finished]:
        if child.tag in tags:
            found.append(child)
        else:
            found += [element for element in child.iter() if element.tag in tags]
    del parent[:finished]
    if len(parent) and parent[0].tag not in (*tags, "attributes"):
        found += [element for child in parent for element in _take(child, tags, whole=False)]
    return found
