"""The FleetPy adapter in FleetPy's other settings. `make test-fleetpy` runs this."""

import os
import pathlib
import tempfile
import unittest
from unittest import mock

import karri

from compare_fleetpy import DEMAND, KARRI, Study
from karri_fleetpy import roads

HALF_AN_HOUR = {"end_time": 1800}


class FleetPyTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.study = Study(pathlib.Path(os.environ["FLEETPY"]), pathlib.Path(folder.name))

    def run_day(self, demand="example_400.csv", **changes):
        """Returns the operator, and FleetPy's record of those whom it served."""
        result = self.study.run(KARRI, {**self.study.settings(demand=demand), **HALF_AN_HOUR,
                                        "op_fleet_composition": {"default_vehtype": 10}, **changes})
        served = [rider for rider in self.study.riders(result.operator) if rider["dropoff_time"]]
        self.assertGreater(len(served), 10)
        self.assertEqual(result.operator.rid_to_assigned_vid, {})
        self.assertEqual(result.operator.bookings_feasible, result.operator.bookings)
        return result.operator, served

    def check_day(self, **changes):
        """The same, for a day on which every limit can be kept."""
        operator, served = self.run_day(**changes)
        # The few are shortcuts through nodes that are only for stops.
        self.assertLess(operator.proposals_refused, operator.bookings / 10)
        for rider in served:
            earliest, pickup, dropoff, direct = (float(rider[name]) for name in (
                "earliest_pickup_time", "pickup_time", "dropoff_time", "direct_route_travel_time"))
            self.assertTrue(earliest <= pickup <= earliest + 300, rider)
            self.assertLessEqual(dropoff - pickup, 1.4 * (direct + operator.const_bt) + 1, rider)
        return served

    def test_fleetpy_refuses_no_proposal_in_its_own_example(self):
        operator = self.study.run(KARRI, self.study.settings()).operator
        self.assertEqual((operator.proposals_refused, operator.bookings > 80), (0, True))

    def test_no_request_is_rejected_that_fleetpy_could_insert(self):
        from karri_fleetpy.control import KarriFleetControl
        from src.fleetctrl.pooling.immediate.insertion import insertion_with_heuristics
        reject, found = KarriFleetControl._create_rejection, []

        def try_first(operator, request, now):
            found.append(len(insertion_with_heuristics(now, request, operator,
                                                       force_feasible_assignment=True)))
            return reject(operator, request, now)

        # Only a few stops, so that vehicles are full and riders change places at them.
        demand = self.study.folder / DEMAND / "crowd.csv"
        rows = [f"{7 * row},{2966 + row % 3},{2966 + (row + 1 + row // 3 % 2) % 3},{row}\n"
                for row in range(250)]
        demand.write_text("rq_time,start,end,request_id\n" + "".join(rows))
        with mock.patch.object(KarriFleetControl, "_create_rejection", try_first):
            self.run_day(rq_file=demand.name, op_max_detour_time_factor=150,
                         op_fleet_composition={"default_vehtype": 4})
        self.assertEqual(set(found), {0})

    def test_offers_in_a_batch(self):
        self.check_day(sim_env="BatchOfferSimulation", time_step=10)

    def test_bookings(self):
        served = self.check_day(demand="example_100_res_50.csv", end_time=7200)
        leads = [float(rider["earliest_pickup_time"]) - float(rider["rq_time"]) for rider in served]
        self.assertGreater(max(leads), 3600)

    def test_riders_who_think_and_riders_who_cancel(self):
        from src.demand.TravelerModels import BasicRequest
        choose = BasicRequest.choose_offer

        def choose_later(rider, settings, now):
            return choose(rider, settings, now) if now >= rider.rq_time + 60 else None

        def cancel_some(simulation, now):
            """In place of FleetPy's own, which changes the dictionary that it walks."""
            for rid in list(simulation.demand.waiting_rq):
                if rid % 4 == 0:
                    simulation.broker.inform_waiting_request_cancellations(0, rid, now)
                    del simulation.demand.waiting_rq[rid]

        with mock.patch.object(BasicRequest, "choose_offer", choose_later), mock.patch(
                "src.FleetSimulationBase.FleetSimulationBase._check_waiting_request_cancellations",
                cancel_some):
            served = self.check_day(sim_env="BatchOfferSimulation", time_step=30,
                                    user_max_decision_time=120)
        # A vehicle near the origin takes its rider before there is time to cancel.
        waits = [float(rider["pickup_time"]) - float(rider["rq_time"]) for rider in served
                 if int(rider["request_id"]) % 4 == 0]
        self.assertLessEqual(max(waits, default=0), 90)

    def test_travel_times_that_change(self):
        factors = self.study.folder / "factors.csv"
        factors.write_text("simulation_time,travel_time_factor\n0,1\n600,1.5\n")
        operator, _ = self.run_day(nw_dynamic_f=str(factors))
        _, seconds, _ = operator.routing_engine.return_travel_costs_1to1((2966, None, None),
                                                                         (2988, None, None))
        dispatcher = operator.mirror.dispatcher
        quote = dispatcher.quote_request(karri.Request(
            id=2**32, time=dispatcher.now(), origin=roads.road(2966), destination=roads.kerb(2988)))
        self.assertAlmostEqual(quote.direct / roads.TICKS_A_SECOND, seconds, delta=1)

    def test_vehicles_still_busy_from_the_day_before(self):
        before = self.study.folder / "studies/karri/results/yesterday"
        before.mkdir(parents=True)
        rows = [f"0,{vehicle},1,{2966 + vehicle},{200 * vehicle}\n" for vehicle in range(10)]
        (before / "final_state.csv").write_text(
            "operator_id,vehicle_id,final_soc,final_node_index,final_time\n" + "".join(rows))
        for rider in self.check_day(initial_state_scenario=before.name):
            free_at = 200 * float(rider["vehicle_id"]) - 60  # FleetPy starts a step before 0
            self.assertGreaterEqual(float(rider["pickup_time"]), free_at)

    def test_a_setting_that_changes_plans_is_refused(self):
        self.assertRaisesRegex(ValueError, "op_add_boarding_time", self.run_day,
                               op_add_boarding_time=5)


if __name__ == "__main__":
    unittest.main()
