"""The binding's calls, errors and lifetimes, on a street of ten nodes."""

import gc
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest
import weakref
from concurrent.futures import ThreadPoolExecutor, TimeoutError

import karri
from karri import SECOND
from street import REQUEST, VAN, dispatch, street


class NetworkTest(unittest.TestCase):
    def test_reading_back(self):
        network = street()
        self.assertEqual((network.node_count(), network.edge_count()), (10, 18))
        self.assertEqual(network.find_node("Straße 3"), 3)
        self.assertEqual(network.get_node(3).name, "Straße 3")
        self.assertEqual(network.get_edge(1).from_, 1)
        node, meters = network.nearest(50.001, 0.04)
        self.assertEqual((node, round(meters)), (4, 111))

    def test_queries(self):
        query = karri.Query(karri.Hierarchy(street()))
        self.assertEqual(query.time(karri.WALK, 1, 3), 800 * SECOND)
        self.assertEqual([(point.node, point.time) for point in query.path(karri.DRIVE, 3, 1)],
                         [(3, 0), (2, 30 * SECOND), (1, 60 * SECOND)])
        self.assertEqual(query.path(karri.DRIVE, 3, 1).node.tolist(), [3, 2, 1])

    def test_only_columns_load_numpy(self):
        program = ("import sys, karri, street; d, _ = street.dispatch(street.street());"
                   "d.insert_requests([street.REQUEST])[0], d.get_leg(street.VAN, 0)[0];"
                   "sys.exit('numpy' in sys.modules)")
        paths = os.pathsep.join(str(pathlib.Path(each).resolve()) for each in sys.path)
        subprocess.run([sys.executable, "-c", program], check=True,
                       env={**os.environ, "PYTHONPATH": paths})


class DispatcherTest(unittest.TestCase):
    def test_a_ride_from_quote_to_events(self):
        dispatcher, fleet = dispatch(street(), karri.EVENTS | karri.PROFILE)
        quote = dispatcher.quote_request(REQUEST)
        self.assertEqual((quote.vehicle, quote.pickup_time), (VAN, 120 * SECOND))
        self.assertEqual(dispatcher.get_rides(VAN), [])
        dispatcher.commit_quote(REQUEST, quote)
        self.assertEqual(fleet.vehicles(), [VAN])
        self.assertEqual([stop.node for stop in dispatcher.get_stops(VAN)], [0, 2, 6])
        self.assertEqual([point.node for point in dispatcher.get_leg(VAN, 1)], [2, 3, 4, 5, 6])
        self.assertEqual(dispatcher.get_rides(VAN), [dispatcher.get_ride(REQUEST.id)])
        dispatcher.advance(2**35)
        self.assertEqual(dispatcher.now(), 2**35)
        self.assertEqual(
            [(event.kind, event.time) for event in dispatcher.poll_events() if event.request],
            [(karri.EVENT_BOARDED, 120 * SECOND), (karri.EVENT_ALIGHTED, 240 * SECOND)])
        self.assertTrue(all(isinstance(phase.name, str) for phase in dispatcher.get_profile()))
        self.assertEqual(dispatcher.get_options().method, karri.METHOD_LABELS)

    def test_polling_takes_more_events_than_a_batch(self):
        dispatcher, _ = dispatch(street(), karri.EVENTS)
        for k in range(100):
            dispatcher.insert_request(karri.Request(id=k, time=k * 10**5, origin=2, destination=6))
        dispatcher.advance(10**7)
        self.assertEqual([event.request for event in dispatcher.poll_events()
                          if event.kind == karri.EVENT_ALIGHTED], list(range(100)))

    def test_steering(self):
        dispatcher, fleet = dispatch(street())
        dispatcher.insert_request(REQUEST)
        dispatcher.cancel_request(REQUEST.id)
        dispatcher.send_vehicle(VAN, 9)
        self.assertEqual(dispatcher.get_vehicle(VAN).target, 9)
        dispatcher.retire_vehicle(VAN)
        dispatcher.advance(1000 * SECOND)
        self.assertEqual(fleet.vehicles(), [])

    def test_the_host_drives(self):
        dispatcher, _ = dispatch(street(), karri.HOST_DRIVES)
        dispatcher.insert_request(REQUEST)
        dispatcher.report_position(VAN, 1, 100 * SECOND)
        self.assertEqual(dispatcher.get_ride(REQUEST.id).pickup_time, 190 * SECOND)
        dispatcher.advance(130 * SECOND)
        dispatcher.report_arrival(VAN)
        dispatcher.advance(190 * SECOND)
        dispatcher.report_departure(VAN)
        self.assertEqual(dispatcher.get_ride(REQUEST.id).status, karri.RIDE_ABOARD)


class FileTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def test_csv(self):
        self.write("nodes.csv", "id,lat,lon\na,50,8\nb,50,8.01\n")
        self.write("edges.csv", "from,to,drive\na,b,60\nb,a,60\n")
        scenario = karri.Scenario(
            karri.Network.read(self.folder),
            self.write("vehicles.csv", "id,node,capacity,start,end\nvan,b,4,0,100\n"),
            self.write("requests.csv", "id,time,origin,destination\ntrip,5,a,b\n"))
        self.assertEqual(list(scenario.vehicles()),
                         [(karri.Vehicle(id=0, node=1, capacity=4, end=100 * SECOND), "van")])
        self.assertEqual([(request.time, name) for request, name in scenario.requests()],
                         [(5 * SECOND, "trip")])

    def test_a_stored_hierarchy(self):
        karri.Hierarchy(street()).save(self.folder / "ch")
        query = karri.Query(karri.Hierarchy.load(street(), self.folder / "ch"))
        self.assertEqual(query.time(karri.DRIVE, 0, 9), 270 * SECOND)
        self.assertRaises(karri.StaleError, karri.Hierarchy.load, street(1), self.folder / "ch")

    def test_snapshots(self):
        original, from_bytes, from_file = (dispatch(street())[0] for _ in range(3))
        original.insert_request(REQUEST)
        original.snapshot_file(self.folder / "state")
        from_bytes.restore(original.snapshot())
        from_file.restore_file(self.folder / "state")
        for copy in from_bytes, from_file:
            self.assertEqual(copy.get_ride(REQUEST.id), original.get_ride(REQUEST.id))
        self.assertRaises(karri.FormatError, original.restore, original.snapshot()[:-1])
        self.assertRaises(karri.FileError, original.restore_file, self.folder / "missing")


class ErrorTest(unittest.TestCase):
    def test_a_status_is_an_exception_with_the_message(self):
        with self.assertRaisesRegex(karri.NotFoundError, "nowhere") as caught:
            street().find_node("nowhere")
        self.assertEqual(caught.exception.status, karri.ERR_NOT_FOUND)
        self.assertNotEqual(karri.status_text(karri.ERR_NOT_FOUND), karri.status_text(karri.OK))

    def test_no_value_is_wrapped_or_cut(self):
        network = street()
        self.assertRaises(karri.InvalidError, network.get_node, 2**32)
        self.assertRaises(karri.InvalidError, network.find_node, "Straße 3\0 and more")
        self.assertRaises(TypeError, network.get_node, 1.5)
        with self.assertRaisesRegex(karri.InvalidError, "id is -1"):
            karri.Fleet(network).add_vehicle(karri.Vehicle(id=-1, node=0))

    def test_a_wrong_handle_or_record_never_reaches_c(self):
        network = street()
        self.assertRaises(TypeError, karri.Query, network)
        self.assertRaises(TypeError, karri.Fleet(network).add_vehicle, REQUEST)


class ThreadTest(unittest.TestCase):
    def test_threads_that_share_a_query_get_right_answers(self):
        query = karri.Query(karri.Hierarchy(street()))

        def lengths(to):
            return {len(query.path(karri.WALK, 0, to)) for _ in range(500)}

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(lengths, range(10))), [{k + 1} for k in range(10)])

    def test_a_fleet_waits_for_its_dispatcher(self):
        dispatcher, fleet = dispatch(street())
        with ThreadPoolExecutor(1) as pool:
            def requests():  # runs within the dispatcher's turn
                added = pool.submit(fleet.add_vehicle, karri.Vehicle(id=1, node=2))
                self.assertRaises(TimeoutError, added.result, 0.05)
                yield REQUEST

            self.assertEqual(dispatcher.insert_requests(requests())[0].vehicle, VAN)
        self.assertEqual(fleet.vehicles(), [VAN, 1])


class LifetimeTest(unittest.TestCase):
    def test_a_closed_handle_lives_while_it_is_borrowed(self):
        with street() as network:
            dispatcher, fleet = dispatch(network)
            memory = weakref.ref(network._c)
        fleet.close()
        self.assertRaises(karri.StateError, network.node_count)
        self.assertEqual(dispatcher.insert_request(REQUEST).vehicle, VAN)
        self.assertIsNotNone(memory())
        dispatcher.close()
        self.assertIsNone(memory())

    def test_a_cycle_frees_the_borrower_first(self):
        cycle = [street()]
        cycle += [karri.Hierarchy(cycle[0]), cycle]
        network = weakref.ref(cycle[0]._c)
        alive = []
        weakref.finalize(cycle[1]._c, lambda: alive.append(network() is not None))
        del cycle
        gc.collect()
        self.assertEqual((alive, network()), ([True], None))

    def test_switching_lets_go_of_the_old_network(self):
        with street() as network:
            dispatcher, _ = dispatch(network)
            old = weakref.ref(network._c)
        dispatcher.switch_ch(karri.Hierarchy(street(drive=60 * SECOND)))
        self.assertIsNone(old())
        self.assertEqual(dispatcher.insert_request(REQUEST).pickup_time, 180 * SECOND)
