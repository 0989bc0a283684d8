"""The headers' structs as dataclasses, with the same fields in the same order, less `size`.

Pass fields by name. A record is a copy, so it stays valid when its handle is gone. Each field's
annotation says what it is in C, and layout.py builds the struct from those. So a new field is one
line here. A record that only comes out of the library has no defaults.
"""

import ctypes
import operator
from dataclasses import dataclass, field, is_dataclass
from typing import (TYPE_CHECKING, Annotated, Any, Mapping, MutableSequence, Optional, Sequence,
                    Union)

from . import constants
from .constants import AUTO, LOAD_KINDS, NEVER, NO_NODE, SECOND
from .convert import Path
from .errors import InvalidError
from .layout import Flag, PointerTo, layout

U32 = Annotated[int, ctypes.c_uint32]
U64 = Annotated[int, ctypes.c_uint64]
I64 = Annotated[int, ctypes.c_int64]
Double = Annotated[float, ctypes.c_double]
Text = Annotated[Optional[str], ctypes.c_char_p]
Loads = Annotated[Sequence[int], ctypes.c_uint32 * LOAD_KINDS]
# These count only with a flag, which the record sets unless they are None.
FlaggedTime = Annotated[Optional[int], ctypes.c_int64]
FlaggedId = Annotated[Optional[int], ctypes.c_uint64]

NO_LOADS = (0,) * LOAD_KINDS
# A default that becomes None, or 0 if the field's flag is given, as in a zeroed struct.
ZERO_IF_FLAGGED: Any = ...


def _set(record: object, name: str, value: object) -> None:
    """Completes a frozen record while it is being made."""
    object.__setattr__(record, name, value)


class _Completed:
    """A record whose flags follow its optional fields, and whose loads may be cut short."""

    def __post_init__(self) -> None:
        shape, values = layout(type(self)), vars(self)
        for member in shape.optional:
            flags = operator.index(values["flags"])
            if values[member.name] is ZERO_IF_FLAGGED:
                values[member.name] = 0 if flags & member.flag else None
            given = values[member.name] is not None
            values["flags"] = flags | member.flag if given else flags & ~member.flag
        for member in shape.arrays:
            amounts = tuple(values[member.name])
            if len(amounts) > LOAD_KINDS:
                raise InvalidError(f"{member.name} has {len(amounts)} kinds, "
                                   f"and the most is {LOAD_KINDS}")
            values[member.name] = amounts + NO_LOADS[len(amounts):]


@dataclass(frozen=True)
class Place:
    flags: U32 = 0
    latitude: Double = 0.0
    longitude: Double = 0.0
    name: Text = None


@dataclass(frozen=True)
class Edge:
    from_: U32
    to: U32
    reserved: U32 = field(default=0, init=False, repr=False)
    drive: I64 = NEVER
    walk: I64 = NEVER
    meters: Double = 0.0


@dataclass(frozen=True)
class ChOptions:
    flags: U32 = 0
    threads: U32 = 0
    reserved: U32 = field(default=0, init=False, repr=False)


@dataclass(frozen=True)
class Speed:
    speed: U32
    time: I64 = 0


@dataclass(frozen=True)
class Waypoint:
    node: U32
    time: I64
    meters: Double


@dataclass(frozen=True)
class Vehicle(_Completed):
    node: U32
    id: U64
    start: I64 = 0
    end: I64 = NEVER
    capacity: U32 = 1
    reserved: U32 = field(default=0, init=False, repr=False)
    tags: U64 = 0
    capacities: Loads = NO_LOADS
    reserved2: U32 = field(default=0, init=False, repr=False)


@dataclass(frozen=True)
class Options(_Completed):
    flags: U32 = 0
    radius: I64 = 300 * SECOND
    max_wait: I64 = 600 * SECOND
    stop_time: I64 = 60 * SECOND
    beta: I64 = 120 * SECOND
    alpha: U32 = 170
    trip_weight: U32 = 100
    walk_weight: U32 = 0
    wait_penalty: U32 = 100
    trip_penalty: U32 = 1000
    method: U32 = AUTO
    kernels: U32 = AUTO
    pals: U32 = AUTO
    dals: U32 = AUTO
    buckets: U32 = AUTO
    elliptic_bundle: U32 = AUTO
    pd_bundle: U32 = AUTO
    pals_bundle: U32 = AUTO
    dals_bundle: U32 = AUTO
    max_walk: Annotated[FlaggedTime, Flag(constants.LIMIT_WALK, only_for_zero=True)] = None
    threads: U32 = 0
    cache_kilobytes: U32 = AUTO
    replan_threshold: I64 = 0


@dataclass(frozen=True)
class Request(_Completed):
    riders: U32 = 1
    id: U64 = 0
    time: I64 = 0
    origin: U32 = 0
    destination: U32 = 0
    flags: U32 = 0
    reserved: U32 = field(default=0, init=False, repr=False)
    radius: Annotated[FlaggedTime, Flag(constants.REQUEST_RADIUS)] = ZERO_IF_FLAGGED
    max_wait: Annotated[FlaggedTime, Flag(constants.REQUEST_MAX_WAIT)] = ZERO_IF_FLAGGED
    earliest: Annotated[FlaggedTime, Flag(constants.REQUEST_EARLIEST)] = None
    arrive_by: Annotated[FlaggedTime, Flag(constants.REQUEST_ARRIVE_BY)] = None
    stop_time: Annotated[FlaggedTime, Flag(constants.REQUEST_STOP_TIME)] = None
    max_trip: Annotated[FlaggedTime, Flag(constants.REQUEST_MAX_TRIP)] = None
    max_ride: Annotated[FlaggedTime, Flag(constants.REQUEST_MAX_RIDE)] = None
    vehicle: Annotated[FlaggedId, Flag(constants.REQUEST_VEHICLE)] = None
    all_tags: U64 = 0
    any_tags: U64 = 0
    loads: Loads = NO_LOADS
    reserved2: U32 = field(default=0, init=False, repr=False)
    origin_walk: I64 = 0
    destination_walk: I64 = 0
    dropoff_stop_time: Annotated[FlaggedTime, Flag(constants.REQUEST_DROPOFF_STOP_TIME)] = None


@dataclass(frozen=True)
class Decision:
    outcome: U32
    reason: U32
    pickup: U32
    dropoff: U32
    diverted_at: U32
    pickup_after: U32
    dropoff_after: U32
    vehicle: U64
    pickup_time: I64
    dropoff_time: I64
    walk_to_pickup: I64
    walk_from_dropoff: I64
    arrival_time: I64
    cost: I64
    direct: I64
    revision: U64
    request: U64
    sets_out: I64
    latest_pickup: I64
    latest_dropoff: I64
    part: U32
    reserved: U32 = field(default=0, init=False, repr=False)


@dataclass(frozen=True)
class Event:
    kind: U32
    time: I64
    vehicle: U64
    request: U64
    node: U32
    load: U32
    loads: Loads
    part: U32
    node_time: I64
    pickup_time: I64
    dropoff_time: I64


@dataclass(frozen=True)
class Break:
    node: U32
    id: U64
    vehicle: U64
    earliest: I64
    latest: I64
    duration: I64 = 0


@dataclass(frozen=True)
class Visit:
    kind: U32
    vehicle: U64
    id: U64
    request: Annotated[Optional[Request], ctypes.c_void_p, PointerTo(Request)] = None
    node: U32 = NO_NODE
    part: U32 = constants.WHOLE_RIDE
    time: I64 = 0


@dataclass(frozen=True)
class Demand:
    node: U32
    weight: Double = 1.0


@dataclass(frozen=True)
class RebalanceOptions:
    flags: U32 = 0
    effort: U32 = 0
    reserved: U32 = field(default=0, init=False, repr=False)
    forecast: Annotated[Optional[Sequence[Demand]], ctypes.c_void_p,
                        PointerTo(Demand, many=True)] = None
    forecast_count: Annotated[int, ctypes.c_size_t] = field(default=0, init=False, repr=False)

    def __post_init__(self) -> None:
        if self.forecast is not None:
            # A list could shrink after it is counted.
            if isinstance(self.forecast, MutableSequence):
                _set(self, "forecast", tuple(self.forecast))
            _set(self, "forecast_count", len(self.forecast))


@dataclass(frozen=True)
class Move:
    target: U32
    vehicle: U64
    departure: I64
    arrival: I64


@dataclass(frozen=True)
class ImproveOptions:
    reserved: U32 = field(default=0, init=False, repr=False)
    trials: U64 = 0
    seed: U64 = 0
    pin_within: I64 = 0
    microseconds: U64 = 0


@dataclass(frozen=True)
class RoomOptions:
    flags: U32 = 0
    trials: U64 = 0
    seed: U64 = 0
    pin_within: I64 = 0
    microseconds: U64 = 0


@dataclass(frozen=True)
class Improvement:
    rides_changed: U32
    trials: U64
    saved: I64


@dataclass(frozen=True)
class VehicleState:
    status: U32
    node: U32
    target: U32
    time: I64
    start: I64
    end: I64
    capacity: U32
    load: U32
    stops_ahead: U32
    retiring: U32
    tags: U64
    capacities: Loads
    loads: Loads
    paused: U32
    last_reported: U32
    overdue_since: I64


@dataclass(frozen=True)
class Stop:
    node: U32
    arrival: I64
    departure: I64
    boarding: U32
    alighting: U32
    load: U32
    flags: U32
    sets_off: I64
    break_id: U64
    loads: Loads
    reserved: U32 = field(default=0, init=False, repr=False)


@dataclass(frozen=True)
class Ride:
    status: U32
    request: U64
    vehicle: U64
    pickup: U32
    dropoff: U32
    pickup_stop: U32
    dropoff_stop: U32
    pickup_time: I64
    dropoff_time: I64
    latest_pickup: I64
    latest_dropoff: I64
    riders: U32
    flags: U32
    promised_pickup: I64
    promised_dropoff: I64
    loads: Loads
    part: U32


@dataclass(frozen=True)
class Station:
    node: U32
    change: I64 = 120 * SECOND
    flags: U32 = 0
    reserved: U32 = field(default=0, init=False, repr=False)
    name: Text = None


@dataclass(frozen=True)
class Call:
    trip: U32
    station: U32
    flags: U32 = 0
    arrival: I64 = 0
    departure: I64 = 0
    trip_name: Text = None


@dataclass(frozen=True)
class JourneyOptions:
    flags: U32 = 0
    station_walk: I64 = 600 * SECOND
    change_penalty: I64 = 120 * SECOND


@dataclass(frozen=True)
class Part:
    kind: U32
    from_: U32
    to: U32
    from_station: U32
    to_station: U32
    departure: I64
    arrival: I64
    planned_departure: I64
    planned_arrival: I64
    connect_by: I64
    vehicle: U64
    ride: U32
    pickup_after: U32
    dropoff_after: U32
    diverted_at: U32
    trip: U32
    from_call: U32
    to_call: U32
    reserved: U32 = field(default=0, init=False, repr=False)


@dataclass(frozen=True)
class Phase:
    reserved: U32 = field(default=0, init=False, repr=False)
    nanoseconds: U64
    edges_relaxed: U64
    entries_scanned: U64
    insertions_tried: U64
    name: Text


@dataclass(frozen=True)
class ScenarioOptions:
    reserved: U32 = field(default=0, init=False, repr=False)
    max_snap: Double = 0.0
    breaks_path: Annotated[Optional[Path], ctypes.c_char_p] = None
    columns: Annotated[Union[str, Mapping[str, str], None], ctypes.c_char_p] = None
    flags: U32 = 0
    reserved2: U32 = field(default=0, init=False, repr=False)
    radius: I64 = 0
    walk_speed: Double = 0.0
    traffic_path: Annotated[Optional[Path], ctypes.c_char_p] = None
    edge_times_path: Annotated[Optional[Path], ctypes.c_char_p] = None

    def __post_init__(self) -> None:
        if isinstance(self.columns, Mapping):
            pairs = (f"{ours}={theirs}" for ours, theirs in self.columns.items())
            _set(self, "columns", ",".join(pairs) or None)


@dataclass(frozen=True)
class Snap:
    flags: U32
    origin_meters: Double
    destination_meters: Double
    origin_latitude: Double
    origin_longitude: Double
    destination_latitude: Double
    destination_longitude: Double


if not TYPE_CHECKING:
    __all__ = [name for name, value in list(globals().items()) if is_dataclass(value)]
