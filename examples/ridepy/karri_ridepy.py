"""A fleet state for RidePy's graph spaces, in which libkarri holds the routes and moves the fleet.

It decides as BruteForceTotalTravelTimeMinimizingDispatcher does: the least added driving that keeps
every time window. That is libkarri's model with no walking, no stop time and no weight on riders.
"""

import itertools
import math
from typing import Any, Mapping, Optional, Union

import karri
from ridepy.data_structures import InternalRequest, Stop, StopAction
from ridepy.fleet_state import FleetState
from ridepy.util.spaces import DiGraph

Event = dict[str, Any]

# RidePy's times have no unit, so libkarri's whole ticks are scaled to the graph: by default the
# longest trip from one vertex takes at most this many. An open window is 60 times as long.
TICKS_ACROSS = 100_000
COST_OF_A_TICK = 100
STOP_EVENTS = {karri.EVENT_BOARDED: "PickupEvent", karri.EVENT_ALIGHTED: "DeliveryEvent"}
WINDOWS = ("pickup_timewindow_min", "pickup_timewindow_max", "delivery_timewindow_min",
           "delivery_timewindow_max")


class Roads:
    """A graph space as a network. Each vertex has a twin for dropoffs, which takes no time to
    reach: libkarri would join a pickup to a dropoff at one node, but RidePy may put a trip between
    the two."""

    def __init__(self, space: Any, ticks_per_distance: Optional[float]) -> None:
        if not hasattr(space, "edges"):
            raise TypeError(f"libkarri needs a graph space, and got {space!r}")
        self._vertices = list(space.vertices)
        self._nodes = {vertex: 2 * index for index, vertex in enumerate(self._vertices)}
        scale = ticks_per_distance or _default_scale(space)
        self.ticks_per_time: float = scale * space.velocity
        edges = [(self._nodes[start], self._nodes[end], distance * scale)
                 for (start, end), distance in zip(space.edges, space.weights)]
        if not isinstance(space, DiGraph):
            edges += [(end, start, ticks) for start, end, ticks in edges]
        for node in self._nodes.values():
            edges += [(node, node + 1, 0), (node + 1, node, 0)]
        self.network = karri.Network.from_arrays(*zip(*edges))

    def node(self, vertex: int) -> int:
        return self._nodes[vertex]

    def dropoff_node(self, vertex: int) -> int:
        return self._nodes[vertex] + 1

    def vertex(self, node: int) -> Any:
        return self._vertices[node // 2]

    def ticks(self, time: float) -> int:
        return karri.NEVER if time == math.inf else math.floor(time * self.ticks_per_time + 0.5)

    def time(self, ticks: int) -> float:
        return ticks / self.ticks_per_time


def _default_scale(space: Any) -> float:
    """A power of ten, so that distances with few decimals stay exact."""
    first, *others = space.vertices
    all_edges = sum(space.weights)  # a distance above this stands for no path
    distances = (space.d(first, vertex) for vertex in others)
    across = max([0, *space.weights, *(each for each in distances if each <= all_edges)])
    return float(10 ** math.floor(math.log10(TICKS_ACROSS / across))) if across > 0 else 1.0


class VehicleView:
    """Stands in `fleet` for a VehicleState. It can be read, but changing it changes nothing."""

    def __init__(self, state: "KarriFleetState", vehicle_id: Any, number: int, seats: int) -> None:
        self.vehicle_id, self.seat_capacity = vehicle_id, seats
        self._state, self._number = state, number

    @property
    def stoplist(self) -> list[Any]:
        state, roads = self._state, self._state.roads
        vehicle = state.engine.get_vehicle(self._number)
        here, time = roads.vertex(vehicle.node), roads.time(vehicle.time)
        stops = [Stop(here, InternalRequest(-1, 0, here), StopAction.internal, time, vehicle.load)]
        for _, is_pickup, request in self._visits():
            before, windows = stops[-1], [getattr(request, name) for name in WINDOWS]
            location = request.origin if is_pickup else request.destination
            window = windows[:2] if is_pickup else windows[2:]
            stops.append(Stop(
                location, request, StopAction.pickup if is_pickup else StopAction.dropoff,
                before.estimated_departure_time + state.space.t(before.location, location),
                before.occupancy_after_servicing + (1 if is_pickup else -1), *window))
        return stops

    def _visits(self) -> list[tuple[int, bool, Any]]:
        """The stop, whether it is a pickup, and RidePy's request, in the order of the route."""
        visits = []
        for ride in self._state.engine.get_rides(self._number):
            request = self._state.requests[ride.request]
            if ride.status == karri.RIDE_WAITING:
                visits.append((ride.pickup_stop, True, request))
            visits.append((ride.dropoff_stop, False, request))
        return sorted(visits, key=lambda visit: visit[0])


class KarriFleetState(FleetState):  # type: ignore[misc]
    def __init__(self, *, initial_locations: Mapping[Any, int], space: Any,
                 seat_capacities: Union[int, Mapping[Any, int]], vehicle_state_class: Any = None,
                 dispatcher: Any = None, ticks_per_distance: Optional[float] = None) -> None:
        """As SlowSimpleFleetState, whose `vehicle_state_class` and `dispatcher` are not used."""
        self.space, self.t = space, 0.0
        self.roads = Roads(space, ticks_per_distance)
        self.requests: dict[int, Any] = {}  # those accepted and not delivered, by libkarri's id
        self.last_cost = math.inf  # the driving that the latest request added
        self._numbers = itertools.count()
        self._vehicle_ids = list(initial_locations)

        self.fleet = {}
        vehicles = karri.Fleet(self.roads.network)
        for number, (id, vertex) in enumerate(initial_locations.items()):
            seats = seat_capacities[id] if isinstance(seat_capacities, Mapping) else seat_capacities
            self.fleet[id] = VehicleView(self, id, number, seats)
            vehicles.add_vehicle(karri.Vehicle(id=number, node=self.roads.node(vertex),
                                               capacity=min(seats, karri.MAX_CAPACITY)))
        options = karri.Options(
            flags=karri.EVENTS | karri.NO_WALK | karri.HARD_WAIT | karri.HARD_TRIP, radius=0,
            stop_time=0, trip_weight=0)
        self.engine = karri.Dispatcher(karri.Hierarchy(self.roads.network), vehicles, options)

    def fast_forward(self, t: float) -> list[Event]:
        self.engine.advance(max(self.roads.ticks(t), self.engine.now()))
        return [self._stop_event(event) for event in self.engine.poll_events()
                if event.kind in STOP_EVENTS]

    def _stop_event(self, event: karri.Event) -> Event:
        request = self.requests[event.request]
        if event.kind == karri.EVENT_ALIGHTED:
            del self.requests[event.request]
        return {"event_type": STOP_EVENTS[event.kind], "request_id": request.request_id,
                "vehicle_id": self._vehicle_ids[event.vehicle],
                # Rounding to ticks must not make a wait negative.
                "timestamp": max(self.roads.time(event.time), _sets_out(request))}

    def handle_transportation_request(self, req: Any) -> Event:
        answer = {"timestamp": self.t, "request_id": req.request_id}
        request = self._translate(req)
        decision = None if request is None else self.engine.insert_request(request)
        if decision is None or decision.outcome != karri.OUTCOME_RIDE:
            self.last_cost = math.inf
            return {"event_type": "RequestRejectionEvent", **answer}
        self.last_cost = self.roads.time(decision.cost // COST_OF_A_TICK)
        self.requests[decision.request] = req
        return {"event_type": "RequestAcceptanceEvent", **answer, "origin": req.origin,
                "destination": req.destination, **{name: getattr(req, name) for name in WINDOWS}}

    def _translate(self, req: Any) -> Optional[karri.Request]:
        """None for a request that RidePy rejects whatever the fleet does."""
        ticks, now = self.roads.ticks, self.engine.now()
        sets_out = max(ticks(req.pickup_timewindow_min), now)
        max_wait = ticks(req.pickup_timewindow_max) - sets_out
        max_trip = ticks(req.delivery_timewindow_max) - sets_out
        if req.origin == req.destination or min(max_wait, max_trip) < 0:
            return None
        if (req.delivery_timewindow_min > _sets_out(req) and ticks(req.delivery_timewindow_min)
                > sets_out + ticks(self.space.t(req.origin, req.destination))):
            raise ValueError(f"request {req.request_id} could have to wait aboard for its "
                             "delivery_timewindow_min, which libkarri has no term for")
        return karri.Request(
            id=next(self._numbers), time=now, origin=self.roads.node(req.origin),
            destination=self.roads.dropoff_node(req.destination), earliest=sets_out,
            max_wait=min(max_wait, karri.MAX_DURATION),
            max_trip=min(max_trip, karri.MAX_DURATION))

    def handle_internal_request(self, req: Any) -> None:
        """As in SlowSimpleFleetState, these do nothing."""


def _sets_out(request: Any) -> float:
    return float(max(request.creation_timestamp, request.pickup_timewindow_min))
