"""Turns a route of libkarri's into a VehiclePlan, which FleetPy times and checks for itself."""

from typing import Any

from src.fleetctrl.planning.VehiclePlan import BoardingPlanStop, VehiclePlan

from .mirror import Visit


def build_plan(operator: Any, vehicle: Any, visits: list[Visit], now: float) -> Any:
    """The plan of a vehicle that ends the boarding it has begun, and then makes these visits."""
    begun = [stop for stop in operator.veh_plans[vehicle.vid].list_plan_stops[:1]
             if stop.is_locked()]

    def plan_of(route: list[Visit]) -> Any:
        stops = [stop.copy() for stop in begun] + [_plan_stop(operator, visit) for visit in route]
        return VehiclePlan(vehicle, now, operator.routing_engine, stops)

    def can_join(route: list[Visit], visit: Visit) -> bool:
        """Visits in a row at one kerb share a boarding, unless the later one is not due yet."""
        if not route or route[-1].node != visit.node:
            return False
        due = max((operator.rq_dict[id].t_pu_earliest for id in visit.boarding), default=now)
        if due <= now:
            return True
        _, departure = plan_of(route).list_plan_stops[-1].get_planned_arrival_and_departure_time()
        return bool(due < departure)

    route: list[Visit] = []
    for visit in visits:
        if can_join(route, visit):
            last = route[-1]
            route[-1] = Visit(last.node, last.boarding + visit.boarding,
                              last.alighting + visit.alighting)
        else:
            route.append(visit)
    return plan_of(route)


def _plan_stop(operator: Any, visit: Visit) -> Any:
    on = {id: operator.rq_dict[id] for id in visit.boarding}
    off = {id: operator.rq_dict[id] for id in visit.alighting}
    return BoardingPlanStop(
        operator.routing_engine.return_node_position(visit.node),
        boarding_dict={1: list(on), -1: list(off)},
        earliest_pickup_time_dict={id: request.t_pu_earliest for id, request in on.items()},
        latest_pickup_time_dict={id: request.t_pu_latest for id, request in on.items()},
        max_trip_time_dict={id: request.max_trip_time for id, request in off.items()},
        change_nr_pax=(sum(request.nr_pax for request in on.values())
                       - sum(request.nr_pax for request in off.values())),
        duration=operator.const_bt)
