"""karri_scenario."""

from ctypes import byref, c_char_p, c_int64, c_size_t, c_uint32
from typing import Iterator, Optional

from .constants import FILE_REQUESTS
from .convert import Path, Record, c_path, from_c, size_t, u32
from .layout import layout, pack
from .library import Handle, Pointer, call, function, get, get_list, get_names
from .network import Network
from .records import Break, Request, ScenarioOptions, Snap, Speed, Vehicle
from .table import Table


class Scenario(Handle):
    """The vehicles and requests of CSV files, each with its id in the file, and the breaks."""

    def __init__(self, network: Network, vehicles: Optional[Path] = None,
                 requests: Optional[Path] = None,
                 options: ScenarioOptions = ScenarioOptions()) -> None:
        self._pointer = Pointer("scenario_read", "scenario_free", Network._borrow(network),
                                c_path(vehicles), c_path(requests), pack(ScenarioOptions, options))

    def vehicles(self) -> Iterator[tuple[Vehicle, str]]:
        return self._rows(Vehicle, "scenario_vehicle_count", "scenario_get_vehicle")

    def requests(self) -> Iterator[tuple[Request, str]]:
        return self._rows(Request, "scenario_request_count", "scenario_get_request")

    def request_table(self) -> Table[Request]:
        """All the requests, ready for insert_requests()."""
        rows, shape = self._count("scenario_request_count"), layout(Request)
        structs = shape.blank(rows)
        for index, struct in enumerate(structs):
            struct.size = shape.size
            call("scenario_get_request", self._c, size_t(index), byref(struct), None)
        return Table._of_structs(Request, structs, rows)

    def breaks(self) -> list[Break]:
        return [get(Break, "scenario_get_break", self._c, size_t(index))
                for index in range(self._count("scenario_break_count"))]

    def traffic(self) -> tuple[list[Speed], int]:
        """The speeds and their period, as set_traffic() takes them."""
        period = c_int64()
        return get_list(Speed, "scenario_get_speeds", self._c, byref(period)), period.value

    def edge_times(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """Each period's start, and its drives and edges as Hierarchy.renew() takes them."""
        start, count = c_int64(), c_size_t()
        for period in range(self._count("scenario_period_count")):
            which = self._c, size_t(period), byref(start)
            call("scenario_get_edge_times", *which, None, None, size_t(0), byref(count))
            edges, drives = (c_uint32 * count.value)(), (c_int64 * count.value)()
            call("scenario_get_edge_times", *which, edges, drives, count, byref(count))
            yield start.value, drives[:], edges[:]

    def load_names(self) -> list[str]:
        """The kinds of load, in the order of `loads` and `capacities`."""
        return get_names("scenario_load_name", self._c)

    def unread_columns(self, file: int = FILE_REQUESTS) -> list[str]:
        """The headings that were not read in one of its files, such as FILE_VEHICLES."""
        return get_names("scenario_unread_column", self._c, u32(file))

    def unread_values(self, request: int) -> list[str]:
        """What a request has in those columns. Needs SCENARIO_KEEP_UNREAD."""
        return get_names("scenario_unread_value", self._c, size_t(request))

    def get_snap(self, request: int) -> Snap:
        return get(Snap, "scenario_get_snap", self._c, size_t(request))

    def _count(self, counter: str) -> int:
        return int(function(counter, c_size_t)(self._c))

    def _rows(self, record: type[Record], counter: str,
              getter: str) -> Iterator[tuple[Record, str]]:
        scenario, struct, name = self._c, layout(record).blank(), c_char_p()
        for index in range(self._count(counter)):
            call(getter, scenario, size_t(index), struct, byref(name))
            yield layout(record).unpack(struct), from_c(name.value)
