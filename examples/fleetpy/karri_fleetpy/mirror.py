"""libkarri's copy of a FleetPy operator's fleet. FleetPy drives, and the copy follows."""

import dataclasses
import itertools
from typing import Any, Optional

import karri
from src.misc.globals import VRL_STATES

from . import roads
from .roads import kerb, ticks_down, ticks_up

RequestId = Any  # FleetPy's, which is a number or a text


@dataclasses.dataclass
class Visit:
    """A stop of a route in libkarri, in FleetPy's terms."""

    node: int
    boarding: list[RequestId] = dataclasses.field(default_factory=list)
    alighting: list[RequestId] = dataclasses.field(default_factory=list)


class Mirror:
    def __init__(self, engine: Any, vehicles: list[Any], boarding_seconds: float,
                 trip_weight: float) -> None:
        self._engine, self._boarding_seconds = engine, boarding_seconds
        network = roads.build_network(engine, boarding_seconds)
        self._fleet = karri.Fleet(network)
        options = karri.Options(flags=karri.HOST_DRIVES | karri.NO_WALK, radius=0, stop_time=0,
                                trip_weight=round(100 * trip_weight), trip_penalty=0)
        self.dispatcher = karri.Dispatcher(karri.Hierarchy(network), self._fleet, options)
        # FleetPy places its vehicles later, and may hold some back at first.
        self._outside, self._inside = list(vehicles), list[Any]()
        self._begun: list[tuple[float, int, Visit]] = []  # in FleetPy: when, and by which vehicle
        self._positions_at: Optional[float] = None
        self._numbers = itertools.count()
        self._number_of: dict[RequestId, int] = {}
        self._id_of: dict[int, RequestId] = {}

    def request(self, plan_request: Any, now: float) -> Optional[karri.Request]:
        """FleetPy's request with its limits as hard ones, or None if it is too late for them."""
        origin, earliest, latest = plan_request.get_o_stop_info()
        destination, _, max_ride = plan_request.get_d_stop_info()
        sets_out = max(ticks_up(now), ticks_up(earliest))
        if ticks_down(latest) < sets_out:
            return None
        return karri.Request(
            id=next(self._numbers), time=ticks_up(now), riders=int(plan_request.nr_pax),
            origin=kerb(origin[0]), destination=kerb(destination[0]), earliest=sets_out,
            flags=karri.REQUEST_HARD_WAIT,
            max_wait=min(ticks_down(latest) - sets_out, karri.MAX_DURATION),
            max_ride=ticks_down(min(max_ride, karri.MAX_DURATION / roads.TICKS_A_SECOND)),
            max_trip=karri.MAX_DURATION)

    def book(self, id: RequestId, request: karri.Request, offer: karri.Decision) -> int:
        """Commits an offer, and returns the vehicle that takes the ride."""
        decision = self.dispatcher.commit_offer(request, offer)
        self._number_of[id], self._id_of[request.id] = request.id, id
        self._let_off_first(decision.vehicle)
        return decision.vehicle

    def _let_off_first(self, vehicle: int) -> None:
        """Stops in a row at one kerb are one in FleetPy, where a seat that is left can be taken at
        once. libkarri may have put the pickup first, which would count that seat twice."""
        visits = []
        for _, at_kerb in itertools.groupby(self.route(vehicle), key=lambda visit: visit.node):
            stops = list(at_kerb)
            visits += [(karri.VISIT_DROPOFF, id) for stop in stops for id in stop.alighting]
            visits += [(karri.VISIT_PICKUP, id) for stop in stops for id in stop.boarding]
        self.dispatcher.set_routes(karri.Visit(kind, vehicle, self._number_of[id])
                                   for kind, id in visits)

    def cancel(self, id: RequestId) -> Optional[int]:
        """Returns the vehicle that loses the ride, or None if it was not booked."""
        if id not in self._number_of:
            return None
        vehicle = self.dispatcher.get_ride(self._number_of[id]).vehicle
        self.dispatcher.cancel_request(self._number_of[id])
        self._forget(id)
        self._let_off_first(vehicle)
        return vehicle

    def _forget(self, id: RequestId) -> None:
        del self._id_of[self._number_of.pop(id)]

    def route(self, vehicle: int) -> list[Visit]:
        """The stops ahead of a vehicle."""
        visits = [Visit(roads.node_of(stop.node)) for stop in self.dispatcher.get_stops(vehicle)]
        for ride in self.dispatcher.get_rides(vehicle):
            visits[ride.pickup_stop].boarding.append(self._id_of[ride.request])
            visits[ride.dropoff_stop].alighting.append(self._id_of[ride.request])
        return visits[1:]

    def route_with(self, id: RequestId, offer: karri.Decision) -> list[Visit]:
        """The same, as it would be with an offer taken."""
        visits = self.route(offer.vehicle)
        visits.insert(offer.dropoff_after, Visit(roads.node_of(offer.dropoff), alighting=[id]))
        visits.insert(offer.pickup_after, Visit(roads.node_of(offer.pickup), boarding=[id]))
        return visits

    def note_legs(self, vehicle: Any, finished: list[Any]) -> None:
        """Keeps the stops that a vehicle has begun. FleetPy moves one vehicle after the other
        through a step, but libkarri has one clock, so follow() replays them in order of time."""
        under_way = vehicle.assigned_route[:1] if vehicle.status == VRL_STATES.BOARDING else []
        for leg in finished + under_way:
            if leg.status == VRL_STATES.BOARDING:
                on, off = leg.rq_dict[1], leg.rq_dict[-1]
                visit = Visit(leg.destination_pos[0], [rider.get_rid_struct() for rider in on],
                              [rider.get_rid_struct() for rider in off])
                start = on[0].pu_time if on else off[0].do_time
                self._begun.append((start, vehicle.vid, visit))

    def follow(self, now: float) -> None:
        """Tells libkarri of the stops since the last call, and moves its clock."""
        for stop in sorted(self._begun, key=lambda stop: stop[0]):
            self._replay(*stop)
        self._begun.clear()
        self.dispatcher.advance(ticks_up(now))

    def _replay(self, start: float, vehicle: int, begun: Visit) -> None:
        """One stop in FleetPy may be several in libkarri, or none if it was replayed before."""
        ahead = self.route(vehicle)
        served = list(itertools.takewhile(lambda visit: _is_part(visit, begun), ahead))
        if not served:
            return
        self.dispatcher.advance(max(ticks_down(start), self.dispatcher.now()))
        for visit in served:
            self.dispatcher.report_arrival(vehicle)
            self.dispatcher.report_departure(vehicle)
            for id in visit.alighting:
                self._forget(id)
        self.dispatcher.report_position(vehicle, roads.road(begun.node),
                                        ticks_up(start + self._boarding_seconds))

    def locate(self, now: float) -> None:
        """follow(), and then tells libkarri where the vehicles are, as a search needs."""
        if now == self._positions_at:
            return
        self._positions_at = now
        self.follow(now)
        self._admit_vehicles(now)
        for vehicle in self._inside:
            is_parked = not vehicle.assigned_route and vehicle.pos[1] is None
            if not is_parked and vehicle.status != VRL_STATES.BOARDING:
                node, seconds = roads.next_road(self._engine, vehicle.pos)
                self.dispatcher.report_position(vehicle.vid, node, ticks_up(now + seconds))

    def _admit_vehicles(self, now: float) -> None:
        free = [vehicle for vehicle in self._outside if not vehicle.assigned_route]
        self._outside = [vehicle for vehicle in self._outside if vehicle.assigned_route]
        self._inside += free
        self._fleet.add_vehicles(
            karri.Vehicle(id=vehicle.vid, node=roads.road(vehicle.pos[0]), start=ticks_up(now),
                          capacity=vehicle.max_pax) for vehicle in free if vehicle.max_pax > 0)

    def change_travel_times(self, now: float) -> None:
        self.follow(now)
        network = roads.build_network(self._engine, self._boarding_seconds)
        self.dispatcher.switch_ch(karri.Hierarchy(network))
        self._positions_at = None


def _is_part(part: Visit, whole: Visit) -> bool:
    return set(part.boarding) <= set(whole.boarding) and set(part.alighting) <= set(whole.alighting)
