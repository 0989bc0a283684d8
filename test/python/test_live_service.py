"""What a live service asks of a running fleet, on the street."""

import dataclasses
import unittest

import karri
from karri import SECOND, Vehicle, Visit
from street import REQUEST, VAN, dispatch, street


class LiveServiceTest(unittest.TestCase):
    def test_a_paused_vehicle_takes_no_one(self):
        dispatcher, _ = dispatch(street(), karri.NO_WALK)
        dispatcher.pause_vehicle(VAN)
        self.assertTrue(dispatcher.get_vehicle(VAN).paused)
        self.assertEqual(dispatcher.insert_request(REQUEST).outcome, karri.OUTCOME_REJECTED)
        dispatcher.pause_vehicle(VAN, paused=False)
        self.assertEqual(dispatcher.insert_request(REQUEST).vehicle, VAN)

    def test_a_booking_changes_once_the_van_has_the_seats(self):
        dispatcher, _ = dispatch(street(), karri.NO_WALK)
        dispatcher.insert_request(REQUEST)
        crowd = dataclasses.replace(REQUEST, riders=9)
        self.assertEqual(dispatcher.change_request(crowd).outcome, karri.OUTCOME_REJECTED)
        self.assertEqual(dispatcher.get_ride(REQUEST.id).riders, REQUEST.riders)
        dispatcher.change_vehicle(Vehicle(id=VAN, node=0, capacity=9))
        self.assertEqual(dispatcher.change_request(crowd).outcome, karri.OUTCOME_RIDE)
        with self.assertRaises(karri.InfeasibleError):
            dispatcher.change_vehicle(Vehicle(id=VAN, node=0, capacity=8))

    def test_a_late_route_is_reported_and_its_rider_gets_a_sooner_van(self):
        dispatcher, fleet = dispatch(street())
        dispatcher.report_position(VAN, 0, 6000 * SECOND)
        visits = [Visit(kind=karri.VISIT_PICKUP, vehicle=VAN, id=REQUEST.id, request=REQUEST,
                        time=600 * SECOND),
                  Visit(kind=karri.VISIT_DROPOFF, vehicle=VAN, id=REQUEST.id)]
        with self.assertRaises(karri.InfeasibleError):
            dispatcher.set_routes(visits)
        dispatcher.report_routes(visits)
        self.assertEqual(dispatcher.get_ride(REQUEST.id).flags, karri.RIDE_LATE)
        fleet.add_vehicle(Vehicle(id=1, node=9, capacity=4))
        dispatcher.improve(karri.ImproveOptions(trials=1))
        self.assertEqual(dispatcher.get_ride(REQUEST.id).vehicle, 1)

    def test_a_private_ride_with_a_quick_dropoff(self):
        dispatcher, _ = dispatch(street(), karri.NO_WALK)
        first = dispatcher.insert_request(dataclasses.replace(
            REQUEST, flags=karri.REQUEST_PRIVATE, dropoff_stop_time=5 * SECOND))
        self.assertEqual(dispatcher.get_stops(VAN)[-1].departure, first.dropoff_time + 5 * SECOND)
        second = dispatcher.insert_request(dataclasses.replace(REQUEST, id=REQUEST.id + 1))
        self.assertGreater(second.pickup_time, first.dropoff_time)

    def test_only_changes_that_matter_are_told(self):
        network = street()
        fleet = karri.Fleet(network)
        fleet.add_vehicle(Vehicle(id=VAN, node=0, capacity=4))
        options = karri.Options(flags=karri.EVENTS | karri.RIDE_EVENTS, beta=600 * SECOND,
                                replan_threshold=60 * SECOND)
        dispatcher = karri.Dispatcher(karri.Hierarchy(network), fleet, options)
        dispatcher.insert_request(REQUEST)
        for delay in range(100):
            dispatcher.report_position(VAN, 0, delay * SECOND)
        self.assertEqual([event.pickup_time for event in dispatcher.poll_events()
                          if event.kind == karri.EVENT_REPLANNED], [180 * SECOND])

    def test_what_is_known_of_a_silent_van(self):
        dispatcher, _ = dispatch(street(), karri.HOST_DRIVES)
        dispatcher.insert_request(REQUEST)
        dispatcher.advance(900 * SECOND)
        state = dispatcher.get_vehicle(VAN)
        self.assertEqual((state.last_reported, state.overdue_since), (0, 60 * SECOND + 1))
