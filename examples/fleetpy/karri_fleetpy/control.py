"""The fleet control itself: FleetPy's insertion heuristic, with libkarri finding the insertion."""

import time
from typing import Any, Iterator, NamedTuple, Optional

import karri
from src.fleetctrl.planning.PlanRequest import PlanRequest
from src.fleetctrl.PoolingIRSOnly import PoolingInsertionHeuristicOnly
from src.misc import globals as names

from .mirror import Mirror, RequestId
from .plans import build_plan

TRIP_WEIGHT_SETTING = "op_karri_trip_weight"
# Each of these would change plans, or how long they take, behind libkarri's back.
UNSUPPORTED_SETTINGS = (names.G_OP_ADD_BT, names.G_OP_CH_M, names.G_OP_DYN_FS_M, names.G_OP_REPO_M,
                        names.G_RA_OP_NW_TYPE)
OPTIONS_TRIED = 5


class Offer(NamedTuple):
    request: karri.Request
    decision: karri.Decision
    state: tuple[float, int]  # the time, and the number of plans assigned, when it was made


class KarriFleetControl(PoolingInsertionHeuristicOnly):  # type: ignore[misc]
    def __init__(self, op_id: int, operator_attributes: dict[str, Any], *arguments: Any,
                 **keywords: Any) -> None:
        for setting in UNSUPPORTED_SETTINGS:
            if operator_attributes.get(setting):
                raise ValueError(f"KarriFleetControl cannot work with the setting {setting}")
        super().__init__(op_id, operator_attributes, *arguments, **keywords)
        trip_weight = operator_attributes.get(TRIP_WEIGHT_SETTING)
        self.mirror = Mirror(self.routing_engine, self.sim_vehicles, self.const_bt,
                             1 if trip_weight is None else trip_weight)
        # What FleetPy's own check has found: before an offer was made, and once it was booked.
        self.proposals_refused = self.bookings_feasible = self.bookings = 0
        self._plans_assigned = 0
        self._offers: dict[RequestId, Optional[Offer]] = {}  # for the riders who have yet to choose

    def receive_status_update(self, vid: int, simulation_time: float, list_finished_VRL: list[Any],
                              force_update: bool = True) -> None:
        super().receive_status_update(vid, simulation_time, list_finished_VRL, force_update)
        self.sim_time = simulation_time
        self.mirror.note_legs(self.sim_vehicles[vid], list_finished_VRL)

    def _call_time_trigger_request_batch(self, simulation_time: float) -> None:
        super()._call_time_trigger_request_batch(simulation_time)
        self.mirror.follow(simulation_time)

    def inform_network_travel_time_update(self, simulation_time: float) -> None:
        self.mirror.change_travel_times(simulation_time)

    def compute_VehiclePlan_utility(self, *arguments: Any) -> float:
        """FleetPy would route every plan in every step for this, and no decision here reads it."""
        return 0

    def user_request(self, rq: Any, sim_time: float) -> None:
        self.sim_time = sim_time
        self._offers[rq.get_rid_struct()] = None
        self.rq_dict[rq.get_rid_struct()] = PlanRequest(
            rq, self.routing_engine, min_wait_time=self.min_wait_time,
            max_wait_time=self.max_wait_time, max_detour_time_factor=self.max_dtf,
            max_constant_detour_time=self.max_cdt, add_constant_detour_time=self.add_cdt,
            min_detour_time_window=self.min_dtw, boarding_time=self.const_bt)

    def get_current_offer(self, rid: RequestId) -> Any:
        """FleetPy asks for this just before a rider chooses, and cannot take a booking back. So the
        offer is made here, and made again for a rider who is still thinking."""
        if rid in self._offers:
            offer = self._offers[rid]
            if offer is None or offer.state != self._state():
                started = time.perf_counter()
                self._offers[rid] = self._make_offer(rid)
                self._record_request_time(time.perf_counter() - started)
        return super().get_current_offer(rid)

    def _state(self) -> tuple[float, int]:
        return self.sim_time, self._plans_assigned

    def _make_offer(self, rid: RequestId) -> Optional[Offer]:
        """Offers the best ride whose plan FleetPy finds feasible, or else rejects the request.
        FleetPy refuses a plan with a rider who is late already, and may refuse one that cuts
        through a node that is only for stops."""
        now, plan_request = self.sim_time, self.rq_dict[rid]
        self.mirror.locate(now)
        request = self.mirror.request(plan_request, now)
        if request is not None:
            for decision in self._rides(request):
                plan = build_plan(self, self.sim_vehicles[decision.vehicle],
                                  self.mirror.route_with(rid, decision), now)
                if plan.is_feasible():
                    self._create_user_offer(plan_request, now, plan)
                    return Offer(request, decision, self._state())
                self.proposals_refused += 1
        self._create_rejection(plan_request, now)
        return None

    def _rides(self, request: karri.Request) -> Iterator[karri.Decision]:
        """The best ride, and only if that will not do, the best of a few other vehicles."""
        best = self.mirror.dispatcher.quote_request(request)
        if best.outcome == karri.OUTCOME_RIDE:
            yield best
            yield from self.mirror.dispatcher.quote_options(request, OPTIONS_TRIED)[1:]

    def _record_request_time(self, seconds: float) -> None:
        so_far = self._get_current_dynamic_fleetcontrol_value(self.sim_time, names.G_FCTRL_CT_RQU)
        self._add_to_dynamic_fleetcontrol_output(
            self.sim_time, {names.G_FCTRL_CT_RQU: round((so_far or 0) + seconds, 5)})

    def user_confirms_booking(self, rid: RequestId, simulation_time: float) -> None:
        offer = self._offers.pop(rid)
        if offer is None:
            raise ValueError(f"request {rid} is booked, but has no offer")
        self.rq_dict[rid].set_service_accepted()
        self.mirror.locate(simulation_time)
        vid = self.mirror.book(rid, offer.request, offer.decision)
        self._assign(vid, simulation_time)
        self.bookings += 1
        self.bookings_feasible += self.veh_plans[vid].is_feasible()

    def user_cancels_request(self, rid: RequestId, simulation_time: float) -> None:
        self.mirror.locate(simulation_time)
        vehicle = self.mirror.cancel(rid)
        if vehicle is not None:
            self._assign(vehicle, simulation_time)
        for by_request in self._offers, self.rq_dict, self.rid_to_assigned_vid:
            by_request.pop(rid, None)

    def _assign(self, vid: int, now: float) -> None:
        vehicle = self.sim_vehicles[vid]
        plan = build_plan(self, vehicle, self.mirror.route(vid), now)
        self.assign_vehicle_plan(vehicle, plan, now)
        self._plans_assigned += 1
