"""Reads a CSV file by its column names, also after a spreadsheet has saved it."""
from __future__ import annotations

import codecs
import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import Iterator

from .values import Refusal

HEADER_SEARCH = 1000  # lines, to get past a title
THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # or a fraction with three places
GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:[.,'\s]\d{3})+[.,]\d+|-?[1-9]\d{0,2}(?:['\s]\d{3})+")


class Row:
    def __init__(self, cells: dict[str, str | None], where: str, decimal_marks: set[str]) -> None:
        """A column that the header has twice holds None. That matters only if it is read."""
        self._cells = cells
        self._decimal_marks = decimal_marks
        self.where = where

    def has(self, column: str) -> bool:
        return column in self._cells

    def get(self, column: str) -> str:
        text = self._cells.get(column, "")
        if text is None:
            raise Refusal(f"{self.where}: the header has two columns called {column}")
        return text

    def field(self, column: str, default: str = "") -> tuple[str, str]:
        """A value that must be there, and its name: what the readers in `values` take."""
        text = self.get(column) or default
        if not text:
            raise Refusal(f"{self.where}: {column} is blank")
        return text, f"{self.where}: {column}"

    def index(self, column: str) -> tuple[str, str]:
        """The same for an id that is a whole number, which pandas writes as 7.0 at times."""
        text, where = self.field(column)
        return re.sub(r"^(-?\d+)[.,]0{1,2}$", r"\1", text), where

    def figure(self, column: str, default: str = "") -> tuple[str, str]:
        """The same for a number."""
        text, where = self.field(column, default)
        if GROUPED.fullmatch(text):
            raise Refusal(f"{where} is {text!r}; save the file with no digit grouping")
        grouped = THOUSANDS.fullmatch(text)
        if grouped and grouped[1] not in self._decimal_marks:
            raise Refusal(f"{where} is {text!r}, which may be thousands or a fraction; "
                          "save the file with commas between fields and no digit grouping")
        return text.replace(",", ".") if "," in self._decimal_marks else text, where


def read_text(path: Path) -> str:
    data = path.read_bytes()
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if utf16 else ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise Refusal(f"{path}: is not text in UTF-8, Windows-1252 or UTF-16 with a byte-order mark")


def rows(path: Path, *columns: str) -> Iterator[Row]:
    """The rows under a header that has all of `columns`."""
    text = read_text(path)
    if not text.strip():
        raise Refusal(f"{path}: is empty")
    delimiter, header_line, header = _find_header(path, text, columns)
    repeated = {column: None for column in header if header.count(column) > 1}
    decimal_marks = {"."} if delimiter == "," else _decimal_marks(text)
    for line, cells in _split(path, text, delimiter):
        if line <= header_line or not any(cells):
            continue
        if len(cells) < len(header) or any(cells[len(header):]):
            raise Refusal(f"{path}:{line}: the row has {len(cells)} fields, "
                          f"and the header {len(header)}")
        yield Row({**dict(zip(header, cells)), **repeated}, f"{path}:{line}", decimal_marks)


def _decimal_marks(text: str) -> set[str]:
    """The marks that stand, somewhere in the file, where they cannot be grouping thousands."""
    figures = re.findall(r"(?<![\d.,])(\d+([.,])\d+)(?![\d.,])", text)
    return {mark for figure, mark in figures if not THOUSANDS.fullmatch(figure)}


def _split(path: Path, text: str, delimiter: str,
           strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter,
                        skipinitialspace=True, strict=strict)
    try:
        for cells in reader:
            yield reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise Refusal(f"{path}:{reader.line_num}: is cut off, or is not CSV ({error})") from error


def _find_header(path: Path, text: str, columns: tuple[str, ...]) -> tuple[str, int, list[str]]:
    """The delimiter, the header's line and its names."""
    fewest_missing = list(columns)
    for delimiter in ",;\t|":
        for line, cells in islice(_split(path, text, delimiter, strict=False), HEADER_SEARCH):
            header = [re.sub(r"[\s-]+", "_", cell.lstrip("# ").lower()) for cell in cells]
            missing = [column for column in columns if column not in header]
            if missing:
                fewest_missing = min(fewest_missing, missing, key=len)
                continue
            while not header[-1]:
                header.pop()
            return delimiter, line, header
    raise Refusal(f"{path}: has no column {', '.join(fewest_missing)}")
