"""Reads files, plain or compressed, and CSV by its column names, also as a spreadsheet saves it."""
from __future__ import annotations

import codecs
import csv
import io
import lzma
import re
import zipfile
import zlib
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import IO, Any, Callable, Iterator, Sequence

import numpy as np
import pandas as pd
from pandas.io.common import get_handle

from . import values
from .account import progress
from .arrays import Array
from .values import Refusal

HEADER_SEARCH = 1000  # lines, to get past a title
THOUSANDS = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")  # or a fraction with three places
DAMAGE = EOFError, OSError, lzma.LZMAError, zlib.error, zipfile.BadZipFile


class NoHeader(Refusal):
    """No line of a file names the columns that it needs."""


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """Unpacks what the name's ending calls for. Damage that shows while reading is refused."""
    progress(f"Reading {path.name}")
    damage: tuple[type[Exception], ...] = (*DAMAGE, ValueError, RuntimeError)  # as for a password
    if path.suffix.lower() == ".zst":
        from zstandard import ZstdError
        damage += (ZstdError,)
    try:
        if path.suffix.lower() == ".zip":
            with zipfile.ZipFile(path) as archive, archive.open(only_member(archive)) as file:
                yield file
            return
        # Absolute, since pandas downloads a name that starts like a web address.
        with get_handle(path.absolute(), "rb", compression="infer", is_text=False) as handles:
            yield handles.handle
    except damage as error:
        cause = getattr(error, "strerror", None) or f"is cut off or damaged ({error})"
        raise Refusal(f"{path}: {cause}") from error


def only_member(archive: zipfile.ZipFile, *endings: str) -> str:
    """The one file in an archive, or the one with such an ending. macOS adds hidden ones."""
    names = [name for name in archive.namelist() if name.lower().endswith(endings or "")
             and not re.search(r"(^|/)(\.[^/]*)?$", name)]
    if len(names) != 1:
        raise Refusal(f"{archive.filename}: holds {len(names)} files that could be meant; unpack "
                      "it, and name one")
    return names[0]


def read_text(path: Path) -> str:
    with opened(path) as file:
        return decode(file.read(), path)


def decode(data: bytes, name: object) -> str:
    """Bytes that are not UTF-8 are kept, and come out in the written files as they went in."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16", "replace") if wide else data.decode("utf-8-sig", "surrogateescape")
    if "\0" in text:
        raise Refusal(f"{name}: is not text in UTF-8, or in UTF-16 with a byte-order mark; save a "
                      "workbook as CSV, and give a compressed file its ending")
    return text


def read(path: Path, *columns: str) -> Table:
    """The rows under a header that has all of `columns`."""
    return parse(read_text(path), path, *columns)


def read_either(path: Path, choices: Sequence[tuple[str, ...]]) -> tuple[Table, tuple[str, ...]]:
    """The rows under a header that has one of these sets of columns, and the first such set."""
    text = read_text(path)
    words = set(map(column_name, re.split('[,;\t|"\r\n]', text[:csv.field_size_limit()])))
    for columns in filter(words.issuperset, choices):
        with suppress(NoHeader):
            return parse(text, path, *columns), columns
    return parse(text, path, *choices[0]), choices[0]


def column_name(heading: str) -> str:
    return re.sub(r"[\s-]+", "_", heading.strip().lstrip("# ").lower())


def parse(text: str, name: object, *columns: str) -> Table:
    """The same for a file's text. Column names are in lower case, with _ for a space."""
    if not text or text.isspace():
        raise Refusal(f"{name}: is empty")
    delimiter, skipped, header = _find_header(text, name, columns)
    # One column more than the header has shows a row that is too long. pandas allows that only if
    # there is a second row.
    data = io.BytesIO(text.encode("utf-8", "surrogateescape") + b"\n\n")
    try:
        frame = pd.read_csv(data, sep=delimiter, names=range(len(header) + 1), skiprows=skipped,
                            dtype=object, na_filter=False, skip_blank_lines=False,
                            skipinitialspace=True, encoding_errors="surrogateescape")
    except pd.errors.ParserError as error:
        raise Refusal(f"{name}: is cut off, or is not CSV ({str(error).strip()})") from error
    frame.index += skipped + 1
    frame.columns = [*header, None]
    unsure = frame[frame.iloc[:, 0].to_numpy() == ""]
    empty = unsure.index[(unsure.to_numpy() == "").all(axis=1)]
    frame = frame.drop(empty.union(frame.index[:1]))
    table = Table(frame, name, delimiter)
    for row in np.flatnonzero(frame.pop(None).to_numpy() != "")[:1]:
        raise Refusal(f"{table.where(row)}: the row has more fields than the header")
    return table


def parse_headless(text: str, name: object, columns: Sequence[str]) -> Table:
    """For a format that has numbers in a fixed order of columns, and perhaps more after them. A
    title or a header that someone has put above them is passed over."""
    start = re.search(r'(?m)^[ "]*-?\d[\d.]*[ "]*([,;\t|])', text := re.sub("\r\n?", "\n", text))
    if not start:
        raise Refusal(f"{name}: has no rows of {', '.join(columns)}")
    rows = text[start.start():]
    further = max(line.count(start[1]) for line in rows.split("\n")) + 1 - len(columns)
    table = parse(start[1].join([*columns, *"_" * further]) + "\n" + rows, name, *columns)
    table.frame.index += text.count("\n", 0, start.start()) - 1
    return table


def _find_header(text: str, name: object, columns: Sequence[str]) -> tuple[str, int, list[str]]:
    """The delimiter, the number of rows above the header, and its names."""
    fewest_missing = list(columns)
    for delimiter in ",;\t|":
        lines = io.StringIO(text[:csv.field_size_limit()], newline="")
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        for skipped, cells in enumerate(islice(rows, HEADER_SEARCH)):
            header = list(map(column_name, cells))
            missing = [column for column in columns if column not in header]
            if not missing:
                return delimiter, skipped, header
            fewest_missing = min(fewest_missing, missing, key=len)
    raise NoHeader(f"{name}: has no column {', '.join(fewest_missing)}")


class Table:
    """Cells of text, which are read a column at a time. The frame's index has each row's line.

    A column that the table lacks is blank. A blank cell is refused, unless a default is given.
    """

    def __init__(self, frame: pd.DataFrame, name: object, delimiter: str = ",") -> None:
        self.frame = frame
        self.name = name
        self._delimiter = delimiter

    def __len__(self) -> int:
        return len(self.frame)

    def has(self, column: str) -> bool:
        return column in self.frame

    def only(self, wanted: Array) -> Table:
        return type(self)(self.frame[wanted], self.name, self._delimiter)

    def where(self, row: int) -> str:
        return f"{self.name}:{self.frame.index[row]}"

    def refuse(self, wrong: Array | list[bool], column: str, why: str) -> None:
        """Refuses the first row that is `wrong`, if any: "edges.csv:7: to '9' is not known"."""
        for row in np.flatnonzero(wrong)[:1]:
            raise Refusal(f"{self.where(row)}: {column} {self.text(column, '')[row][:60]!r} {why}")

    def text(self, column: str, default: str | None = None) -> Array:
        cells = self._cells(column) if self.has(column) else np.full(len(self), "", object)
        texts = np.array(list(map(str.strip, cells)), object)
        return self._filled(texts, np.arange(len(texts)), column, default)

    def parse(self, column: str, reader: Callable[[str, str], Any], default: Any = None) -> Array:
        """The values by one of the readers in `values`, which sees each distinct text once."""
        codes, texts = self._distinct(column, None if default is None else "")
        found = []
        try:
            for text in texts:
                found.append(reader(self._figure(text, column), column) if text else default)
        except Refusal as refusal:
            row = int(np.argmax(codes == len(found)))
            raise Refusal(f"{self.where(row)}: {refusal}") from refusal
        return np.asarray(np.array(found)[codes])

    def numbers(self, column: str, default: float | None = None) -> Array:
        if self._delimiter == "," and self.has(column):
            with suppress(ValueError):  # parse() then finds the row, or fills in the blanks
                if np.isfinite(numbers := self._cells(column).astype(float)).all():
                    return numbers
        return self.parse(column, values.number, default).astype(float)

    def position(self, lat: str, lon: str,
                 default: float | None = None) -> tuple[Array, Array]:
        north, east = self.numbers(lat, default), self.numbers(lon, default)
        self.refuse(np.abs(north) > 90, lat, "is not a latitude in degrees")
        self.refuse(np.abs(east) > 180, lon, "is not a longitude in degrees")
        return north, east

    def ids(self, column: str) -> pd.Index:
        """A column that names the rows."""
        ids = pd.Index(self.text(column), dtype=object)
        self.refuse(ids.duplicated(), column, "is used twice")
        self.refuse([not values.is_id(text) for text in ids.tolist()], column, values.NOT_AN_ID)
        return ids

    def find(self, column: str, ids: pd.Index, among: str = "the network") -> Array:
        """The position in `ids` of the one that each row names."""
        positions: Array = ids.get_indexer(self.text(column))
        self.refuse(positions < 0, column, f"is not in {among}")
        return positions

    def _cells(self, column: str) -> Array:
        if self.frame[column].ndim > 1:
            raise Refusal(f"{self.name}: the header has two columns called {column}")
        return np.asarray(self.frame[column], object)

    def _distinct(self, column: str, default: str | None) -> tuple[Array, Array]:
        """Each row's number among the column's distinct cells, and their texts."""
        codes, cells = (pd.factorize(self._cells(column)) if self.has(column)
                        else (np.zeros(len(self), int), [""][:len(self)]))
        texts = np.array(list(map(str.strip, cells)), object)
        return codes, self._filled(texts, codes, column, default)

    def _filled(self, texts: Array, codes: Array, column: str, default: str | None) -> Array:
        """Puts the default into the blank texts. `codes` has each row's index among them."""
        blank = texts == ""
        if default is None and blank.any():
            raise Refusal(f"{self.where(int(np.argmax(blank[codes])))}: {column} is blank")
        texts[blank] = default
        return texts

    def _figure(self, text: str, column: str) -> str:
        """With a decimal point. Only a file with another delimiter may have decimal commas."""
        if self._delimiter == ",":
            return text
        grouped = THOUSANDS.fullmatch(text)
        if grouped and grouped[1] not in self._decimal_marks:
            raise Refusal(f"{column} is {text!r}, which may be thousands or a fraction; "
                          "save the file with commas between fields and no digit grouping")
        return text.replace(",", ".") if "," in self._decimal_marks else text

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that stand, somewhere in the file, where they cannot be grouping thousands."""
        figures = (re.fullmatch(r"\s*-?\d+([.,])\d+\s*", text)
                   for text in pd.unique(self.frame.to_numpy().ravel()))
        return {figure[1] for figure in figures
                if figure and not THOUSANDS.fullmatch(figure[0].strip())}
