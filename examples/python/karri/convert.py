"""Single values to C and back. ctypes would wrap a number or cut a string in silence."""

import ctypes
import functools
import operator
import os
from typing import Any, Union, TypeVar

from .errors import InvalidError

Record = TypeVar("Record")
Path = Union[str, "os.PathLike[str]"]

ENCODING = "utf-8", "surrogateescape"


def to_c(kind: Any, value: Any, name: str = "an argument") -> Any:
    """A value of a ctypes type, which is exactly the one given."""
    if kind is ctypes.c_double or (value is None and kind is ctypes.c_char_p):
        return kind(value)
    if kind is ctypes.c_char_p:
        text = value.encode(*ENCODING) if isinstance(value, str) else os.fsencode(value)
        if b"\0" in text:
            raise InvalidError(f"{name} holds a NUL character")
        return kind(text)
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, and is {value!r}")
    number = kind(operator.index(value))
    if number.value != value:
        raise InvalidError(f"{name} is {value}, which is out of range")
    return number


u32 = functools.partial(to_c, ctypes.c_uint32)
u64 = functools.partial(to_c, ctypes.c_uint64)
i64 = functools.partial(to_c, ctypes.c_int64)
size_t = functools.partial(to_c, ctypes.c_size_t)


def c_path(path: Union[Path, None]) -> Any:
    return to_c(ctypes.c_char_p, None if path is None else os.fsencode(path), "the path")


def from_c(value: Any) -> Any:
    return value.decode(*ENCODING) if isinstance(value, bytes) else value
