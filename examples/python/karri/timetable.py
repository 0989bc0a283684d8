"""karri_timetable. It is read-only, so dispatchers and threads may share it."""

from ctypes import byref, c_char_p, c_size_t, c_uint32
from typing import Iterable

from .convert import Path, c_path, size_t, to_c
from .layout import layout
from .library import Handle, Pointer, call, function, get
from .network import Network
from .records import Call, JourneyOptions, Station


def default_journey_options() -> JourneyOptions:
    return get(JourneyOptions, "journey_options_init")


class Timetable(Handle):
    def __init__(self, network: Network, stations: Iterable[Station],
                 calls: Iterable[Call] = ()) -> None:
        """Each is a list of records, or a Table of their columns."""
        places, halts = layout(Station).pack_all(stations), layout(Call).pack_all(calls)
        self._pointer = Pointer("timetable_new", "timetable_free", Network._borrow(network),
                                places, size_t(len(places)), halts, size_t(len(halts)))

    @classmethod
    def read(cls, network: Network, folder: Path) -> "Timetable":
        return cls._own(Pointer("timetable_read", "timetable_free", Network._borrow(network),
                                c_path(folder)))

    def station_count(self) -> int:
        return int(function("timetable_station_count", c_size_t)(self._c))

    def call_count(self) -> int:
        return int(function("timetable_call_count", c_size_t)(self._c))

    def get_station(self, index: int) -> Station:
        return get(Station, "timetable_get_station", self._c, size_t(index))

    def get_call(self, index: int) -> Call:
        return get(Call, "timetable_get_call", self._c, size_t(index))

    def find_trip(self, name: str) -> int:
        number = c_uint32()
        call("timetable_find_trip", self._c, to_c(c_char_p, name, "the name"), byref(number))
        return number.value
