"""Journeys on the street, with a railway from node 1 to node 9."""

import gc
import pathlib
import tempfile
import unittest

import karri
from karri import SECOND, Call, Station
from street import dispatch, street

REQUEST = karri.Request(id=5, origin=0, destination=9)
STATIONS = [Station(node=1, change=30 * SECOND, flags=karri.STATION_HUB, name="West"),
            Station(node=9, name="Ost")]
CALLS = [Call(trip, station, arrival=time * SECOND, departure=time * SECOND, trip_name=f"S{trip}")
         for trip, start in enumerate((400, 700))
         for station, time in enumerate((start, start + 100))]


class JourneyTest(unittest.TestCase):
    def setUp(self):
        self.network = street(drive=200 * SECOND)
        self.dispatcher, self.fleet = dispatch(self.network)
        self.dispatcher.set_timetable(karri.Timetable(self.network, STATIONS, CALLS),
                                      karri.JourneyOptions(station_walk=0))
        gc.collect()  # the dispatcher keeps its timetable alive

    def parts(self):
        return [(part.kind, part.from_, part.to, part.arrival // SECOND)
                for part in self.dispatcher.get_journey(REQUEST.id)]

    def test_a_van_feeds_the_train(self):
        self.assertEqual(self.dispatcher.insert_request(REQUEST).outcome, karri.OUTCOME_JOURNEY)
        self.assertEqual(self.parts(), [(karri.PART_RIDE, 0, 1, 260), (karri.PART_TRIP, 1, 9, 500)])
        self.assertEqual(self.dispatcher.get_ride(REQUEST.id).part, karri.FIRST_RIDE)

    def test_a_cancelled_train_means_the_next(self):
        self.dispatcher.insert_request(REQUEST)
        self.dispatcher.report_trip(0, karri.NEVER)
        self.assertEqual([event.kind for event in self.dispatcher.poll_events()],
                         [karri.EVENT_CONNECTION_LOST, karri.EVENT_JOURNEY_REPLANNED])
        self.assertEqual(self.parts()[-1], (karri.PART_TRIP, 1, 9, 800))

    def test_without_its_timetable_it_gives_a_ride(self):
        self.dispatcher.set_timetable(None)
        self.assertEqual(self.dispatcher.insert_request(REQUEST).outcome, karri.OUTCOME_RIDE)
        with self.assertRaises(karri.NotFoundError):
            self.parts()

    def test_a_timetable_is_read_from_its_files(self):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "stations.csv").write_text(
                "id,node,change,hub\nWest,Straße 1,30,1\nOst,Straße 9,,\n", encoding="utf-8")
            (folder / "stop_times.csv").write_text(
                "trip,station,arrival,departure\nS0,West,400,400\nS0,Ost,500,500\n")
            timetable = karri.Timetable.read(self.network, folder)
        self.assertEqual([timetable.get_station(k) for k in range(timetable.station_count())],
                         STATIONS)
        self.assertEqual([timetable.get_call(k) for k in range(timetable.call_count())], CALLS[:2])
        self.assertEqual(timetable.find_trip("S0"), 0)

    def test_a_fault_names_its_element(self):
        with self.assertRaisesRegex(karri.InvalidError, r"calls\[1\].*times fall"):
            karri.Timetable(self.network, STATIONS, CALLS[1::-1])


if __name__ == "__main__":
    unittest.main()
