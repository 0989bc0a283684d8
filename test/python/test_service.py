"""The calls for a real service and for a host's own rules, each once, on the street."""

import array
import dataclasses
import pathlib
import random
import tempfile
import unittest

import karri
from karri import SECOND, Request, Vehicle, Visit
from street import REQUEST, VAN, dispatch, street

HOUR = 3600 * SECOND


def two_vans(flags=0):
    """VAN is at node 0. The other is at node 9, and has a tag and room for a wheelchair."""
    dispatcher, fleet = dispatch(street(), flags)
    fleet.add_vehicle(Vehicle(id=1, node=9, capacity=4, tags=4, capacities=[0, 1]))
    return dispatcher


class ArrayTest(unittest.TestCase):
    def test_a_network_in_one_call(self):
        network = karri.Network.from_arrays(bytes([0, 1]), array.array("f", [1, 3]), [50, None],
                                            walk=700)
        self.assertEqual(network.node_count(), 4)
        self.assertEqual(network.get_edge(1).drive, karri.NEVER)
        self.assertEqual(karri.Query(karri.Hierarchy(network)).time(karri.WALK, 0, 3), 1400)
        placed = karri.Network.from_arrays([0], [1], 50, latitude=[50, 51, 52], name=list("abc"))
        self.assertEqual((placed.get_node(2).latitude, placed.find_node("b")), (52, 1))
        self.assertRaises(karri.LimitError, karri.Network.from_arrays, [0], [2**32 - 2], 50)

    def test_a_batch_is_added_whole_or_not_at_all(self):
        network = karri.Network()
        self.assertEqual(network.add_nodes([karri.Place(name="a")]), range(1))
        self.assertEqual(network.add_nodes(name=["b", "c"]), range(1, 3))
        self.assertRaises(karri.DuplicateError, network.add_nodes, name=["d", "a"])
        self.assertRaises(karri.Error, network.add_edges, from_=[0, 1], to=[1, 3], drive=10)
        self.assertRaises(TypeError, network.add_edges, [], from_=[0], to=[1])
        self.assertEqual((network.node_count(), network.edge_count()), (3, 0))

    def test_a_day_in_one_call_decides_as_single_calls_do(self):
        chance = random.Random(1)
        day = {"time": sorted(chance.randrange(HOUR) for _ in range(60)),
               "origin": [chance.randrange(10) for _ in range(60)],
               "destination": [chance.randrange(10) for _ in range(60)],
               "earliest": [chance.choice([None, 2 * HOUR]) for _ in range(60)]}
        requests = [Request(id=row, **{name: column[row] for name, column in day.items()})
                    for row in range(60)]
        expected = list(map(two_vans().insert_request, requests))
        decisions = two_vans().insert_requests(**day)
        self.assertEqual(decisions, expected)
        self.assertEqual(list(decisions.cost), [decision.cost for decision in expected])
        self.assertEqual(two_vans().insert_requests(iter(requests)), expected)
        self.assertEqual(two_vans().insert_requests([]), [])

    def test_an_error_holds_the_decisions_before_it(self):
        dispatcher = two_vans()
        with self.assertRaises(karri.ClockError) as caught:
            dispatcher.insert_requests(time=[10, 20, 15, 30], origin=2, destination=6)
        self.assertEqual(list(caught.exception.decided.request), [0, 1])
        self.assertRaises(karri.NotFoundError, dispatcher.get_ride, 3)

    def test_a_request_without_a_place_is_rejected_and_the_day_goes_on(self):
        off = karri.NO_NODE
        decisions = two_vans().insert_requests(origin=[off, 2, 2, 3], destination=[6, 6, off, 7])
        self.assertEqual([(each.request, each.outcome, each.reason) for each in decisions],
                         [(0, karri.OUTCOME_REJECTED, karri.REASON_NO_PICKUP),
                          (1, karri.OUTCOME_RIDE, karri.REASON_NONE),
                          (2, karri.OUTCOME_REJECTED, karri.REASON_NO_DROPOFF),
                          (3, karri.OUTCOME_RIDE, karri.REASON_NONE)])
        with self.assertRaisesRegex(karri.InvalidError, r"requests\[2\]") as caught:
            two_vans().insert_requests(origin=[off, 2, 99], destination=6)
        self.assertEqual(len(caught.exception.decided), 2)

    def test_a_fleet_from_columns(self):
        fleet = karri.Fleet(street())
        fleet.add_vehicles(node=[3, 4], capacity=4, capacities=[(1,), (2,)])
        self.assertEqual(fleet.vehicles(), [0, 1])


class TermsTest(unittest.TestCase):
    def test_a_booking_is_held_for(self):
        dispatcher = two_vans()
        decision = dispatcher.insert_request(dataclasses.replace(REQUEST, earliest=HOUR))
        self.assertEqual((decision.sets_out, decision.pickup_time), (HOUR, HOUR))
        self.assertEqual(dispatcher.get_vehicle(VAN).status, karri.VEHICLE_HOLDING)

    def test_a_load_a_tag_or_a_name_picks_the_van(self):
        for terms in {"loads": [0, 1]}, {"all_tags": 4}, {"vehicle": 1}:
            with self.subTest(terms):
                decision = two_vans().insert_request(dataclasses.replace(REQUEST, **terms))
                self.assertEqual(decision.vehicle, 1)

    def test_a_limit_rejects_with_its_reason(self):
        request = Request(origin=2, destination=6, max_ride=0, flags=karri.REQUEST_NO_WALK)
        self.assertEqual(two_vans().insert_request(request).reason, karri.REASON_MAX_RIDE)

    def test_breaks_and_shifts(self):
        dispatcher = two_vans()
        lunch = karri.Break(node=5, id=7, vehicle=VAN, earliest=HOUR, latest=HOUR, duration=HOUR)
        dispatcher.add_break(lunch)
        stop = dispatcher.get_stops(VAN)[1]
        self.assertEqual((stop.flags, stop.break_id), (karri.STOP_BREAK, 7))
        self.assertRaises(karri.InfeasibleError, dispatcher.set_shift_end, VAN, HOUR)
        dispatcher.remove_break(VAN, 7)
        dispatcher.set_shift_end(VAN, HOUR)
        self.assertEqual(dispatcher.get_vehicle(VAN).end, HOUR)

    def test_a_service_from_files(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            for file, text in {
                    "nodes": "id,lat,lon\na,50,8\nb,50,8.01\n",
                    "edges": "from,to,drive\na,b,60\nb,a,60\n",
                    "vans": "id,node,capacity,start,end,capacity_pram\nvan,b,4,0,900,1\n",
                    "trips": "id,asked,origin,destination,earliest,load_pram\nt,5,a,b,80,1\n",
                    "breaks": "vehicle,node,earliest,latest,duration\nvan,a,500,600,30\n"}.items():
                (folder / f"{file}.csv").write_text(text)
            options = karri.ScenarioOptions(breaks_path=folder / "breaks.csv",
                                            columns={"time": "asked"})
            scenario = karri.Scenario(karri.Network.read(folder), folder / "vans.csv",
                                      folder / "trips.csv", options)
        self.assertEqual(scenario.request_table(),
                         [Request(time=50, origin=0, destination=1, earliest=800, loads=[1])])
        self.assertEqual(scenario.breaks(), [karri.Break(0, 0, 0, 5000, 6000, 300)])
        self.assertEqual(scenario.load_names(), ["pram"])
        self.assertEqual(scenario.get_snap(0).origin_meters, 0)

    def test_coordinates_are_walked_and_other_columns_listed(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "nodes.csv").write_text("id,lat,lon,height\na,50,8,1\nb,50,8.01,2\n")
            (folder / "edges.csv").write_text("from,to,drive\na,b,60\nb,a,60\n")
            (folder / "trips.csv").write_text("time,origin_lat,origin_lon,destination,fare\n"
                                              "5,50.001,8,b,2.50\n")
            network = karri.Network.read(folder)
            options = karri.ScenarioOptions(flags=karri.SCENARIO_KEEP_UNREAD)
            scenario = karri.Scenario(network, requests=folder / "trips.csv", options=options)
        self.assertEqual(scenario.request_table()[0].origin_walk, 890)  # 111.2 m
        self.assertEqual(scenario.get_snap(0).origin_latitude, 50.001)
        self.assertEqual(network.unread_columns(karri.FILE_NODES), ["height"])
        self.assertEqual((scenario.unread_columns(), scenario.unread_values(0)),
                         (["fare"], ["2.50"]))


class HostTest(unittest.TestCase):
    def test_a_choice_of_offers_that_hold(self):
        dispatcher = two_vans(karri.NO_WALK)
        offers = dispatcher.quote_options(REQUEST, 2**40)
        self.assertEqual([offer.vehicle for offer in offers], [VAN, 1])
        dispatcher.advance(30 * SECOND)
        ride = dispatcher.commit_offer(REQUEST, offers[0])
        self.assertEqual((ride.vehicle, ride.pickup_time), (VAN, 150 * SECOND))
        self.assertEqual(ride.latest_pickup, offers[0].latest_pickup)

    def test_a_breakdown_and_a_no_show(self):
        dispatcher = two_vans()
        dispatcher.insert_request(REQUEST)
        self.assertEqual([(ride.request, ride.vehicle) for ride in dispatcher.remove_vehicle(VAN)],
                         [(REQUEST.id, 1)])
        dispatcher.report_no_show(REQUEST.id)
        self.assertEqual(dispatcher.remove_vehicle(1), [])

    def test_a_route_of_the_hosts_own(self):
        def visits(request):
            return [Visit(karri.VISIT_PICKUP, 1, request.id, request),
                    Visit(karri.VISIT_DROPOFF, 1, request.id)]

        dispatcher = two_vans()
        with self.assertRaises(karri.InfeasibleError) as caught:
            dispatcher.set_routes(visits(dataclasses.replace(REQUEST, riders=5)))
        self.assertEqual(caught.exception.reason, karri.REASON_NO_ROOM)
        dispatcher.set_routes(visits(REQUEST))
        self.assertEqual([stop.node for stop in dispatcher.get_stops(1)], [9, 2, 6])


class PolicyTest(unittest.TestCase):
    def test_a_forecast_draws_a_van(self):
        dispatcher, _ = dispatch(street(drive=300 * SECOND))
        options = karri.RebalanceOptions(effort=10**4, forecast=[karri.Demand(node=5)])
        self.assertEqual(dispatcher.rebalance(options, max_moves=0), [])
        move, = dispatcher.rebalance(options)
        self.assertEqual(dispatcher.get_vehicle(move.vehicle).target, move.target)

    def test_room_is_made_for_a_rider_who_needs_the_one_van(self):
        dispatcher, fleet = dispatch(street(), karri.HARD_WAIT | karri.NO_WALK)
        on_time = {"earliest": HOUR, "max_wait": 0}
        dispatcher.insert_request(Request(id=1, origin=8, destination=9, **on_time))
        van = dispatcher.get_ride(1).vehicle
        fleet.add_vehicle(Vehicle(id=7, node=0))
        choosy = Request(id=2, origin=1, destination=0, vehicle=van, **on_time)
        asked, _ = dispatcher.make_room(choosy, karri.RoomOptions(flags=karri.ROOM_ASK, trials=20))
        self.assertEqual(dispatcher.get_ride(1).vehicle, van)
        made, result = dispatcher.make_room(choosy, karri.RoomOptions(trials=20))
        self.assertEqual((made.vehicle, made.pickup_time), (van, asked.pickup_time))
        self.assertEqual((dispatcher.get_ride(1).vehicle, result.rides_changed), (7, 1))

    def test_improving_moves_a_ride_unless_it_is_pinned(self):
        dispatcher, fleet = dispatch(street())
        dispatcher.insert_request(Request(id=3, origin=8, destination=4, earliest=HOUR))
        fleet.add_vehicle(Vehicle(id=1, node=8))
        dispatcher.pin_ride(3)
        self.assertEqual(dispatcher.improve(karri.ImproveOptions(trials=20)).saved, 0)
        dispatcher.pin_ride(3, pinned=False)
        self.assertGreater(dispatcher.improve(karri.ImproveOptions(trials=20)).saved, 0)
        self.assertEqual(dispatcher.get_ride(3).vehicle, 1)
