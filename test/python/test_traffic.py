"""Speeds by the time of day, on the street."""

import pathlib
import tempfile
import unittest

import karri
from karri import SECOND, Speed
from street import REQUEST, dispatch, street


class TrafficTest(unittest.TestCase):
    def test_a_table_from_a_file_slows_the_ride(self):
        network = street()
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "traffic.csv")
            path.write_text("time,speed\n0:00,50%\n9:00,1\n")
            scenario = karri.Scenario(network, options=karri.ScenarioOptions(traffic_path=path))
        self.assertEqual(scenario.traffic(),
                         ([Speed(speed=50), Speed(speed=100, time=32400 * SECOND)], karri.DAY))
        dispatcher, _ = dispatch(network, karri.NO_WALK)
        dispatcher.set_traffic(*scenario.traffic())
        self.assertEqual(dispatcher.insert_request(REQUEST).dropoff_time, (120 + 60 + 240) * SECOND)
        dispatcher.set_traffic([])
        self.assertEqual(dispatcher.get_ride(REQUEST.id).dropoff_time, (60 + 60 + 120) * SECOND)

    def test_a_bad_speed_is_named(self):
        dispatcher, _ = dispatch(street())
        with self.assertRaisesRegex(karri.InvalidError, r"speeds\[1\]: the speed is 0"):
            dispatcher.set_traffic([Speed(speed=50), Speed(speed=0, time=SECOND)])
