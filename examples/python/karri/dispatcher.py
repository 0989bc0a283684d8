"""karri_fleet and karri_dispatcher. Calls on the two take turns."""

from ctypes import byref, c_char, c_int, c_int64, c_size_t, c_uint32, c_uint64
from typing import Any, Iterable, Optional

from .constants import DAY, NEVER, NO_NODE, REASON_NO_DROPOFF, REASON_NO_PICKUP
from .convert import Path, c_path, i64, size_t, u32, u64
from .errors import Error, InfeasibleError, InvalidError
from .layout import layout, pack
from .library import Handle, Pointer, call, function, get, get_items, get_list, get_path
from .network import Hierarchy, Network
from .records import (Break, Decision, Event, Improvement, ImproveOptions, Move, Options, Phase,
                      RebalanceOptions, Request, Ride, RoomOptions, Speed, Stop,
                      Vehicle, VehicleState,
                      Visit, Waypoint)
from .records import JourneyOptions, Part
from .table import Table, structs_of
from .timetable import Timetable

EVENT_BATCH = 64


def default_options() -> Options:
    return get(Options, "options_init")


def _reject_unplaced(request: Any, decision: Any) -> bool:
    """Rejects a request that a scenario could not place on the network, or returns False."""
    if NO_NODE not in (request.origin, request.destination):
        return False
    decision.reason = REASON_NO_PICKUP if request.origin == NO_NODE else REASON_NO_DROPOFF
    decision.pickup = decision.dropoff = decision.diverted_at = NO_NODE
    decision.request, decision.direct = request.id, NEVER
    decision.sets_out = max(request.time, request.earliest)
    return True


class Fleet(Handle):
    def __init__(self, network: Network) -> None:
        self._pointer = Pointer("fleet_new", "fleet_free", Network._borrow(network), None)

    def add_vehicle(self, vehicle: Vehicle) -> None:
        call("fleet_add_vehicle", self._c, pack(Vehicle, vehicle))

    def add_vehicles(self, vehicles: Optional[Iterable[Vehicle]] = None, /, **columns: Any) -> None:
        """Adds records, or the rows of columns, in order. On an error those before it stay."""
        for struct in structs_of(Vehicle, vehicles, columns):
            struct.size = layout(Vehicle).size
            call("fleet_add_vehicle", self._c, byref(struct))

    def vehicles(self) -> list[int]:
        return list(get_items(c_uint64, "fleet_vehicles", self._c))


class Dispatcher(Handle):
    def __init__(self, hierarchy: Hierarchy, fleet: Fleet, options: Options = Options()) -> None:
        self._pointer = Pointer("dispatcher_new", "dispatcher_free", Hierarchy._borrow(hierarchy),
                                Fleet._borrow(fleet), pack(Options, options), shares_with=fleet._c)

    def get_options(self) -> Options:
        return get(Options, "get_options", self._c)

    def switch_ch(self, hierarchy: Hierarchy) -> None:
        new = Hierarchy._borrow(hierarchy)
        call("switch_ch", self._c, new)
        # The fleet has moved to the new hierarchy's network.
        self._c.borrowed[0] = new
        self._c.borrowed[1].borrowed[:] = new.borrowed

    def set_timetable(self, timetable: Optional[Timetable],
                      options: JourneyOptions = JourneyOptions()) -> None:
        new = None if timetable is None else Timetable._borrow(timetable)
        call("set_timetable", self._c, new, pack(JourneyOptions, options))
        self._c.borrowed[2:] = [new] if new else []

    def get_journey(self, request: int) -> list[Part]:
        return get_list(Part, "get_journey", self._c, u64(request))

    def report_trip(self, number: int, delay: int) -> None:
        """NEVER cancels the trip."""
        call("report_trip", self._c, u32(number), i64(delay))

    def set_traffic(self, speeds: Iterable[Speed], period: int = DAY) -> None:
        structs = layout(Speed).pack_all(speeds)
        call("set_traffic", self._c, structs, size_t(len(structs)), i64(period))

    def insert_request(self, request: Request) -> Decision:
        return get(Decision, "insert_request", self._c, pack(Request, request))

    def insert_requests(self, requests: Optional[Iterable[Request]] = None, /,
                        **columns: Any) -> Table[Decision]:
        """Decides records, or the rows of columns, in order. A row with NO_NODE at an end is
        rejected. An error's `decided` holds the decisions before it, which stand."""
        structs = structs_of(Request, requests, columns)
        decisions, decided, row = layout(Decision).blank(len(structs)), c_size_t(), 0
        while row < len(structs):
            structs[row].size, decisions[row].size = structs[0].size, decisions[0].size
            try:
                call("insert_requests", self._c, byref(structs[row]), size_t(len(structs) - row),
                     byref(decisions[row]), byref(decided))
                break
            except Error as error:
                row += decided.value
                if not (isinstance(error, InvalidError)
                        and _reject_unplaced(structs[row], decisions[row])):
                    # The library counts from where this call began.
                    error.args = (str(error).replace(f"[{decided.value}]", f"[{row}]", 1),)
                    error.decided = Table._of_structs(Decision, decisions, row)
                    raise
                row += 1
        return Table._of_structs(Decision, decisions, len(structs))

    def quote_request(self, request: Request) -> Decision:
        return get(Decision, "quote_request", self._c, pack(Request, request))

    def quote_options(self, request: Request, count: int) -> list[Decision]:
        """The best `count` options, or as many as there are."""
        most = self._vehicle_count() + 2  # with the walk, and a journey
        return get_list(Decision, "quote_options", self._c, pack(Request, request),
                        capacity=min(size_t(count).value, most))

    def commit_quote(self, request: Request, quote: Decision) -> None:
        call("commit_quote", self._c, pack(Request, request), pack(Decision, quote))

    def commit_offer(self, request: Request, offer: Decision) -> Decision:
        return get(Decision, "commit_offer", self._c, pack(Request, request), pack(Decision, offer))

    def change_request(self, request: Request) -> Decision:
        """Decides it in place of the ride with its id. After a rejection that ride stays."""
        return get(Decision, "change_request", self._c, pack(Request, request))

    def cancel_request(self, request: int) -> None:
        call("cancel_request", self._c, u64(request))

    def report_no_show(self, request: int) -> None:
        call("report_no_show", self._c, u64(request))

    def now(self) -> int:
        return int(function("now", c_int64)(self._c))

    def advance(self, time: int) -> None:
        call("advance", self._c, i64(time))

    def poll_events(self) -> list[Event]:
        """Takes all the events that wait."""
        events: list[Event] = []
        while True:
            batch = get_list(Event, "poll_events", self._c, capacity=EVENT_BATCH)
            events += batch
            if len(batch) < EVENT_BATCH:
                return events

    def retire_vehicle(self, vehicle: int) -> None:
        call("retire_vehicle", self._c, u64(vehicle))

    def pause_vehicle(self, vehicle: int, paused: bool = True) -> None:
        call("pause_vehicle", self._c, u64(vehicle), c_int(bool(paused)))

    def change_vehicle(self, changed: Vehicle) -> None:
        """Gives the vehicle with this id the record's capacity, capacities and tags."""
        call("change_vehicle", self._c, pack(Vehicle, changed))

    def remove_vehicle(self, vehicle: int) -> list[Decision]:
        """Returns what became of each of its rides."""
        return get_list(Decision, "remove_vehicle", self._c, u64(vehicle),
                        capacity=len(self.get_rides(vehicle)))

    def set_shift_end(self, vehicle: int, end: int) -> None:
        call("set_shift_end", self._c, u64(vehicle), i64(end))

    def add_break(self, added: Break) -> None:
        call("add_break", self._c, pack(Break, added))

    def remove_break(self, vehicle: int, id: int) -> None:
        call("remove_break", self._c, u64(vehicle), u64(id))

    def send_vehicle(self, vehicle: int, target: int) -> None:
        call("send_vehicle", self._c, u64(vehicle), u32(target))

    def report_position(self, vehicle: int, node: int, time: int) -> None:
        call("report_position", self._c, u64(vehicle), u32(node), i64(time))

    def report_arrival(self, vehicle: int) -> None:
        call("report_arrival", self._c, u64(vehicle))

    def report_departure(self, vehicle: int) -> None:
        call("report_departure", self._c, u64(vehicle))

    def set_routes(self, visits: Iterable[Visit]) -> None:
        """An InfeasibleError's `reason` is the rule that a route breaks."""
        self._give_routes("set_routes", visits)

    def report_routes(self, visits: Iterable[Visit]) -> None:
        """As set_routes(), but any time may be late."""
        self._give_routes("report_routes", visits)

    def _give_routes(self, name: str, visits: Iterable[Visit]) -> None:
        structs, reason = layout(Visit).pack_all(visits), c_uint32()
        try:
            call(name, self._c, structs, size_t(len(structs)), byref(reason))
        except InfeasibleError as error:
            error.reason = reason.value
            raise

    def rebalance(self, options: RebalanceOptions = RebalanceOptions(),
                  max_moves: Optional[int] = None) -> list[Move]:
        capacity = self._vehicle_count()
        if max_moves is not None:
            capacity = min(size_t(max_moves).value, capacity)
        if capacity == 0:  # which C takes as no limit
            return []
        return get_list(Move, "rebalance", self._c, pack(RebalanceOptions, options),
                        capacity=capacity)

    def improve(self, options: ImproveOptions) -> Improvement:
        return get(Improvement, "improve", self._c, pack(ImproveOptions, options))

    def make_room(self, request: Request, options: RoomOptions) -> tuple[Decision, Improvement]:
        decision = layout(Decision).blank()
        result = get(Improvement, "make_room", self._c, pack(Request, request),
                     pack(RoomOptions, options), decision)
        return layout(Decision).unpack(decision), result

    def pin_ride(self, request: int, pinned: bool = True) -> None:
        call("pin_ride", self._c, u64(request), c_int(bool(pinned)))

    def _vehicle_count(self) -> int:
        fleet = self._c.borrowed[1]
        count = c_size_t()
        call("fleet_vehicles", fleet, None, size_t(0), byref(count))
        return count.value

    def get_vehicle(self, vehicle: int) -> VehicleState:
        return get(VehicleState, "get_vehicle", self._c, u64(vehicle))

    def get_stops(self, vehicle: int) -> list[Stop]:
        return get_list(Stop, "get_stops", self._c, u64(vehicle))

    def get_rides(self, vehicle: int) -> list[Ride]:
        return get_list(Ride, "get_rides", self._c, u64(vehicle))

    def get_leg(self, vehicle: int, leg: int) -> Table[Waypoint]:
        return get_path("get_leg", self._c, u64(vehicle), u32(leg))

    def get_ride(self, request: int) -> Ride:
        return get(Ride, "get_ride", self._c, u64(request))

    def get_profile(self) -> list[Phase]:
        return get_list(Phase, "get_profile", self._c)

    def snapshot(self) -> bytes:
        return bytes(get_items(c_char, "snapshot", self._c))

    def snapshot_file(self, path: Path) -> None:
        call("snapshot_file", self._c, c_path(path))

    def restore(self, snapshot: bytes) -> None:
        data = memoryview(snapshot).tobytes()
        call("restore", self._c, data, size_t(len(data)))

    def restore_file(self, path: Path) -> None:
        call("restore_file", self._c, c_path(path))
