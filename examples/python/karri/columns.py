"""Reads a column of numbers from whatever a user holds, and converts it for a member of a struct.

No Python code runs for each row: the work is done by memoryview, struct, array and map() over
built-in functions. NumPy and pandas are met through their protocols, and never imported.
"""

import array
import ctypes
import dataclasses
import math
import operator
import struct
import sys
from itertools import chain, repeat
from typing import Any, Iterable, NamedTuple, Optional, Sequence

from .constants import NEVER
from .errors import InvalidError
from .layout import Member

# A blank in one of these is a mistake, though the record has a default for it.
NO_BLANKS = {"id", "time", "origin", "destination", "latitude", "longitude"}
# NEVER becomes 2**63 on its way through a float.
INFINITIES = {math.inf: NEVER, float(NEVER): NEVER}

# The codes of the module struct by size, for each family of a buffer's formats.
CODES = {"bhilqn": {1: "b", 2: "h", 4: "i", 8: "q"}, "BHILQN?": {1: "B", 2: "H", 4: "I", 8: "Q"},
         "efdg": {2: "e", 4: "f", 8: "d"}}


class Column(NamedTuple):
    values: Sequence[Any]  # row by row
    rows: Optional[int]  # None for a single value, which stands for every row
    width: int = 1
    is_integer: bool = False  # and so without blanks


def read(source: Any, name: str) -> Column:
    """Takes a buffer, what gives one by __array__, any other iterable, or a single value."""
    if hasattr(source, "__array__"):
        source = source.__array__()
    try:
        view = memoryview(source)
    except TypeError:
        return _read_objects(source, name)
    except ValueError as cause:  # as from dates
        raise TypeError(f"{name} must hold numbers: {cause}") from None
    if view.format == "O":
        return _read_objects(source.tolist(), name)
    shape = view.shape or ()
    if len(shape) > 2:
        raise InvalidError(f"{name} has {len(shape)} dimensions")
    return Column(_decode(view, name), shape[0] if shape else None,
                  shape[1] if len(shape) == 2 else 1, is_integer=view.format[-1] not in "efdg")


def _decode(view: memoryview, name: str) -> Sequence[Any]:
    """The numbers of a buffer with any strides and byte order."""
    order, letter = view.format[:-1], view.format[-1]
    sizes = next((sizes for family, sizes in CODES.items() if letter in family), None)
    if sizes is None or order not in ("", "@", "=", "<", ">", "!", "^"):
        raise TypeError(f"{name} must hold numbers, and has the format {view.format!r}")
    data, count = view.tobytes(), view.nbytes // view.itemsize
    if view.itemsize not in sizes:
        return (ctypes.c_longdouble * count).from_buffer_copy(data)[:]
    code = sizes[view.itemsize]
    order = {"<": "<", ">": ">", "!": ">"}.get(order, "=")
    if code != "e" and order in ("=", "<" if sys.byteorder == "little" else ">"):
        return array.array(code, data)
    return struct.unpack(f"{order}{count}{code}", data)


def _read_objects(source: Any, name: str) -> Column:
    if isinstance(source, str) or not isinstance(source, Iterable):
        values, rows, width = [source], None, 1
    else:
        values = list(source)
        rows, width = len(values), 1
    if values and isinstance(values[0], (tuple, list)):
        width = len(values[0])
        if set(map(len, values)) != {width}:
            raise InvalidError(f"the rows of {name} differ in length")
        values = list(chain.from_iterable(values))
    types = set(map(type, values))
    for kind in types - {type(None)}:
        if not hasattr(kind, "__float__"):
            raise TypeError(f"{name} must hold numbers, and holds a {kind.__name__}")
    return Column(_replace(values, {None: math.nan}), rows, width, is_integer=types <= {int, bool})


def _replace(values: Sequence[Any], changes: dict[Any, Any]) -> list[Any]:
    return list(map(changes.get, values, values))


def choose(conditions: Iterable[bool], values: Iterable[Any], otherwise: Any) -> list[Any]:
    """Each value whose condition holds, and `otherwise` in place of the rest."""
    pairs: Iterable[Any] = zip(repeat(otherwise), values)
    return list(map(operator.getitem, pairs, conditions))


def convert(values: Sequence[Any], is_integer: bool,
            member: Member) -> tuple["array.array[Any]", Optional[list[bool]]]:
    """The values as the member's type, and which of them were given, or None if all were."""
    given = None
    if not is_integer:
        values, given = _fill_blanks(values, member)
        if member.code != "d":
            values = _whole_numbers(values, member)
    try:
        return array.array(member.code, values), given
    except OverflowError:
        row = next(row for row, value in enumerate(values) if member.element(value).value != value)
        raise _fault(member, row, f"is {values[row]}, which is out of range") from None


def _fault(member: Member, row: int, cause: str) -> InvalidError:
    return InvalidError(f"{member.name}[{row}] {cause}")


def _fill_blanks(values: Sequence[Any],
                 member: Member) -> tuple[Sequence[Any], Optional[list[bool]]]:
    """Puts the field's default in place of each NaN."""
    given = list(map(bool, map(operator.eq, values, values)))
    if all(given):
        return values, None
    if member.name in NO_BLANKS or member.default is dataclasses.MISSING:
        raise _fault(member, given.index(False), "is blank")
    default = 0 if member.is_optional or member.length > 1 else member.default
    return choose(given, values, default), given


def _whole_numbers(values: Sequence[Any], member: Member) -> list[int]:
    """Rounds times, halves up as in the files. Anything else must be whole already."""
    is_time = member.kind is ctypes.c_int64
    if is_time:
        values = _replace(values, INFINITIES)
    if not all(map(math.isfinite, values)):
        row = list(map(math.isfinite, values)).index(False)
        raise _fault(member, row, f"is {values[row]}, which is out of range")
    whole: list[int] = list(map(math.floor, values))
    if is_time:
        fractions = map(operator.sub, values, whole)
        return list(map(operator.add, whole, map(bool, map(operator.ge, fractions, repeat(0.5)))))
    if whole != list(values):
        row = list(map(operator.eq, whole, values)).index(False)
        raise _fault(member, row, f"is {values[row]}, which is no whole number")
    return whole
