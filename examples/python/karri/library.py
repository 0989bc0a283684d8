"""Loads libkarri and calls it. A handle serves one call at a time, and is freed in safe order."""

import ctypes
import ctypes.util
import functools
import inspect
import os
import pathlib
import threading
import weakref
from typing import Any, Callable, Optional, TypeVar

from .constants import OK
from .convert import Record, from_c, size_t, u32
from .errors import Error, StateError, UnsupportedError
from .layout import layout
from .records import Waypoint
from .table import PathTable, Table

Self = TypeVar("Self", bound="Handle")

LOAD_NAMES = "libkarri.so.1", "libkarri.1.dylib", "libkarri-1.dll"


def _find() -> str:
    """KARRI_LIBRARY, the library installed or built with this package, or else the system's."""
    if os.environ.get("KARRI_LIBRARY"):
        return os.environ["KARRI_LIBRARY"]
    package = pathlib.Path(__file__).resolve().parent
    note = package / "library-path"
    if note.exists():
        ours = [pathlib.Path(os.fsdecode(note.read_bytes().rstrip(b"\n")))]
    else:
        # A wheel holds it in the package, and a checkout in its build folder.
        folders = package, package.parent.parent.parent / "build"
        ours = [folder / name for folder in folders for name in LOAD_NAMES]
    found = next((str(path) for path in ours if path.exists()), None)
    return found or ctypes.util.find_library("karri") or "libkarri.so.1"


try:
    _library = ctypes.CDLL(_find())
except OSError as cause:
    raise ImportError(f"{cause}; run make, or set KARRI_LIBRARY to libkarri's path") from cause


class ErrorStruct(ctypes.Structure):
    _fields_ = [("size", ctypes.c_uint32), ("status", ctypes.c_uint32),
                ("message", ctypes.c_char * 1016)]


_EXCEPTIONS = {kind.status: kind for kind in Error.__subclasses__()}


@functools.cache
def function(name: str, result: Any) -> Any:
    """karri_NAME. It declares no argument types, so pass it ctypes values alone."""
    try:
        found = _library["karri_" + name]
    except AttributeError:
        raise UnsupportedError(f"{_library._name} is too old to have karri_{name}") from None
    found.restype = result
    return found


def call(name: str, *arguments: object) -> None:
    """Calls a function that ends in a karri_error, and raises what it reports."""
    error = ErrorStruct(ctypes.sizeof(ErrorStruct))
    status = function(name, ctypes.c_int)(*arguments, ctypes.byref(error))
    if status != OK:
        failure = _EXCEPTIONS.get(status, Error)(error.message.decode("utf-8", "replace"))
        failure.status = status
        raise failure


def get(record: type[Record], name: str, *arguments: object) -> Record:
    """Calls a function that fills one struct."""
    shape = layout(record)
    struct = shape.blank()
    call(name, *arguments, struct)
    return shape.unpack(struct)


def get_items(kind: Any, name: str, *arguments: object, capacity: Optional[int] = None) -> Any:
    """Calls a function that fills a list, by default after asking for its length."""
    count = ctypes.c_size_t()
    if capacity is None:
        call(name, *arguments, None, size_t(0), ctypes.byref(count))
        capacity = count.value
    items = (kind * capacity)()
    if capacity > 0 and issubclass(kind, ctypes.Structure):
        items[0].size = ctypes.sizeof(kind)
    call(name, *arguments, items, size_t(capacity), ctypes.byref(count))
    return (kind * min(count.value, capacity)).from_buffer(items)


def get_list(record: type[Record], name: str, *arguments: object,
             capacity: Optional[int] = None) -> list[Record]:
    shape = layout(record)
    items = get_items(shape.struct, name, *arguments, capacity=capacity)
    return [shape.unpack(items, row) for row in range(len(items))]


def get_path(name: str, *arguments: object) -> Table[Waypoint]:
    items = get_items(layout(Waypoint).struct, name, *arguments)
    return PathTable._of_structs(Waypoint, items, len(items))


def version() -> str:
    return str(from_c(function("version", ctypes.c_char_p)()))


def status_text(status: int) -> str:
    return str(from_c(function("status_text", ctypes.c_char_p)(u32(status))))


class Pointer:
    """A C handle. It is freed with its last reference, and only then lets go of what it borrows."""

    def __init__(self, create: str, free: str, *arguments: object,
                 shares_with: Optional["Pointer"] = None) -> None:
        """`shares_with` is a handle whose state this one changes, so that the two take turns."""
        self._as_parameter_ = address = ctypes.c_void_p()
        self.borrowed = [argument for argument in arguments if isinstance(argument, Pointer)]
        lock = shares_with.lock if shares_with else threading.RLock()
        self.lock: threading.RLock = lock
        with lock:
            call(create, ctypes.byref(address), *arguments)

        def release(borrowed: list[Pointer]) -> None:
            with lock:
                function(free, None)(address)

        # The finalizer holds the list, so even a collected cycle frees borrowers first.
        weakref.finalize(self, release, self.borrowed).atexit = False


def _in_turn(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def locked(self: "Handle", /, *arguments: object, **named: object) -> Any:
        pointer = self._c  # held, in case another thread closes the handle
        with pointer.lock:
            return method(self, *arguments, **named)
    return locked


class Handle:
    """The owner of a C handle. Closing it is optional, and safe in any order."""

    _pointer: Optional[Pointer] = None

    def __init_subclass__(cls) -> None:
        """Makes the methods take turns, each as a whole, since the library runs without the GIL."""
        if cls.__module__.startswith(f"{__package__}."):
            for name, method in list(vars(cls).items()):
                if inspect.isfunction(method) and not name.startswith("_"):
                    setattr(cls, name, _in_turn(method))

    @classmethod
    def _own(cls: type[Self], pointer: Pointer) -> Self:
        handle = cls.__new__(cls)
        handle._pointer = pointer
        return handle

    @classmethod
    def _borrow(cls, handle: "Handle") -> Pointer:
        """The C handle of an argument, which must be of this class."""
        if not isinstance(handle, cls):
            raise TypeError(f"expected a {cls.__name__}, and got {type(handle).__name__}")
        return handle._c

    @property
    def _c(self) -> Pointer:
        if self._pointer is None:
            raise StateError(f"the {type(self).__name__} is closed")
        return self._pointer

    def close(self) -> None:
        """Frees the memory now, or when the last handle that borrows this one is gone."""
        self._pointer = None

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def get_names(name: str, *arguments: Any) -> list[str]:
    """What a call gives for the indexes from 0 on, which it takes last, until it gives NULL."""
    getter = function(name, ctypes.c_char_p)
    names: list[str] = []
    while (found := getter(*arguments, ctypes.c_size_t(len(names)))) is not None:
        names.append(from_c(found))
    return names
