"""Moves whole columns between NumPy and an array of structs, with no Python run for each row.

This is the only module that needs NumPy, and it is loaded when a column is first used.
"""

import copy
import ctypes
import dataclasses
from typing import Any, Iterator

import numpy

from .constants import NEVER
from .convert import ENCODING, from_c
from .errors import InvalidError
from .layout import Layout, Member

Array = Any  # of NumPy, with a row for each record and a column for each element of the field
NONE = numpy.array(None)  # compares element by element

# A blank in one of these is a mistake, though the record has a default for it.
NO_BLANKS = {"id", "time", "origin", "destination", "latitude", "longitude"}


def column_of(shape: Layout[Any], structs: Any, member: Member) -> Array:
    """A copy of one field. Texts, and fields that may be None, come as objects."""
    if member.is_pointer:
        return numpy.array([from_c(getattr(each, member.name)) for each in structs], object)
    cells = _cells(shape, structs, member.name)
    if member.flag:
        return numpy.where(_cells(shape, structs, "flags") & member.flag, cells, NONE)[:, 0]
    return (cells if member.length > 1 else cells[:, 0]).copy()


def structs_from(shape: Layout[Any], columns: dict[str, Any]) -> Any:
    """The C array for some columns, with defaults in the other fields."""
    read = {name: _read(source, shape.column(name))
            for name, source in columns.items() if source is not None}
    structs = shape.blank(_common_length(read))
    structs.held = []
    for name, member in shape.columns.items():  # `flags` comes before the fields that add to it
        cells = _cells(shape, structs, name)
        if name not in read:
            _fill_default(cells, member)
        elif member.is_pointer:
            structs.held.append(_fill_texts(cells, read[name], member))
        else:
            values = read[name] if read[name].ndim == 2 else read[name].reshape(-1, 1)
            numbers, in_force = _convert(values, member)
            cells[:, :numbers.shape[1]] = numbers
            if member.flag:
                flags = _cells(shape, structs, "flags")
                flags[:] = numpy.where(in_force, flags | member.flag, flags ^ flags & member.flag)
    return structs


def vector_from(source: Any, name: str, like: Member) -> Array:
    """A C array of one number for each row, checked as a column of that member is."""
    member = copy.copy(like)
    member.name = name
    values = _read(source, member)
    if values.ndim != 1:
        raise InvalidError(f"{name} must have one dimension, and has {values.ndim}")
    return numpy.ascontiguousarray(_convert(values.reshape(-1, 1), member)[0][:, 0])


def blank_times(rows: int, columns: int) -> Array:
    return numpy.empty((rows, columns), numpy.int64)


def address_of(array: Array) -> ctypes.c_void_p:
    """It keeps the array alive."""
    pointer: ctypes.c_void_p = array.ctypes.data_as(ctypes.c_void_p)
    return pointer


def _cells(shape: Layout[Any], structs: Any, name: str) -> Array:
    """A writable view of one field in every row."""
    member = shape.columns[name]
    row = numpy.dtype({"names": [name], "formats": [(member.code, (member.length,))],
                       "offsets": [getattr(shape.struct, name).offset], "itemsize": shape.size})
    return numpy.frombuffer(structs, row)[name]


def _read(source: Any, member: Member) -> Array:
    """An array of any shape that suits the member. Without dimensions it stands for every row."""
    if member.is_pointer:
        if isinstance(source, str):
            raise TypeError(f"{member.name} must hold a text for each row")
        return numpy.fromiter(source, object)
    values = _as_numbers(source, member.name)
    if values.ndim > 2:
        raise InvalidError(f"{member.name} has {values.ndim} dimensions")
    if values.ndim == 2 and not (member.length == 1) <= values.shape[1] <= member.length:
        raise InvalidError(f"{member.name} has {values.shape[1]} values in each row, "
                           f"and takes {member.length}")
    return values


def _as_numbers(source: Any, name: str) -> Array:
    """Integers, floats, or Python's own numbers where a float would not hold them exactly."""
    if isinstance(source, (bytes, ctypes.Array, Iterator)):
        source = list(source)
    try:
        values = numpy.asarray(source)
        if values.dtype == object or hasattr(source, "filled"):  # or a masked array
            is_pandas = hasattr(source, "isna")
            source = (source.to_numpy(object, na_value=None) if is_pandas else
                      numpy.asanyarray(source)).tolist()
            values = numpy.array(source)
    except ValueError:
        raise InvalidError(f"the rows of {name} differ in length") from None
    if values.dtype.kind == "f" and isinstance(source, (list, tuple)) and (values >= 2**53).any():
        values = numpy.array(source, object)
    kinds = set(map(type, values.flat)) if values.dtype == object else set()
    if values.dtype.kind not in "biufO" or not all(
            hasattr(kind, "__float__") for kind in kinds - {type(None)}):
        raise TypeError(f"{name} must hold numbers")
    return values.astype(float) if values.dtype.kind == "f" else values


def _common_length(read: dict[str, Array]) -> int:
    lengths = {name: len(values) for name, values in read.items() if values.ndim > 0}
    if not lengths:
        raise TypeError("at least one column must have a value for each row")
    if len(set(lengths.values())) > 1:
        raise InvalidError("the columns differ in length: "
                           + ", ".join(f"{name} has {rows}" for name, rows in lengths.items()))
    return next(iter(lengths.values()))


def _fill_default(cells: Array, member: Member) -> None:
    if member.name == "id":
        cells[:, 0] = numpy.arange(len(cells))
    elif member.default is dataclasses.MISSING or member.name in ("origin", "destination"):
        raise TypeError(f"the column {member.name!r} is missing")
    elif member.default and not member.flag:
        cells[:] = member.default


def _fill_texts(cells: Array, texts: Array, member: Member) -> Any:
    """Points each row into one block, which holds all the texts and is returned. None is NULL."""
    block = numpy.frombuffer("\0".join(["", *map(str, texts), ""]).encode(*ENCODING), numpy.uint8)
    starts = numpy.flatnonzero(block == 0)[:-1] + 1
    if len(starts) != len(texts):
        raise InvalidError(f"a {member.name} holds a NUL character")
    cells[:, 0] = numpy.where(texts == NONE, 0, block.ctypes.data + starts)
    return block


def _convert(values: Array, member: Member) -> tuple[Array, Array]:
    """The values as the member's type, and where each puts a term in force. A blank takes the
    default. Times are rounded, halves up as in the files, and other integers must be whole."""
    def refuse(wrong: Array, cause: str) -> None:
        if wrong.any():
            row, element = numpy.argwhere(wrong)[0]
            raise InvalidError(f"{member.name}[{row}] is " + cause.format(values[row, element]))

    blank = values != values  # NaN
    if values.dtype == object:
        blank |= values == NONE
    if member.name in NO_BLANKS or member.default is dataclasses.MISSING:
        refuse(blank, "blank")
    is_time = member.kind is ctypes.c_int64
    is_whole = values.dtype.kind in "biu"
    # NEVER becomes 2**63 on its way through a float.
    endless = is_time and not is_whole and (values == numpy.inf) | (values == 2**63)
    values = numpy.where(blank | endless, 0, values)
    if member.code != "d" and values.size > 0:
        # NumPy would compare integers of 64 bits as floats, so leave that to Python.
        limits = numpy.iinfo(member.code)
        for extreme in values.min(keepdims=True).item(), values.max(keepdims=True).item():
            if not limits.min <= extreme <= limits.max:
                refuse(values == extreme, "{}, which is out of range")
        if not is_whole:
            whole = values // 1 if values.dtype == object else numpy.floor(values)
            refuse((values != whole) & (not is_time), "{}, which is no whole number")
            values = whole + (values - whole >= 0.5)
    numbers = values.astype(member.code)
    if blank.any() and not member.flag and member.length == 1:
        numbers[blank] = member.default
    if is_time:
        numbers[endless] = NEVER
    return numbers, ~blank & (numbers != NEVER if is_time else True)
