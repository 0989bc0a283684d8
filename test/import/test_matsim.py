"""From a MATSim scenario to a network, vehicles and requests."""
import bz2
import gzip
from unittest import mock

from harness import needs
from matsim_towns import (DECLARATION, DRT, HOME, NETWORK, WORK, ScenarioTest, declaring,
                          population)

SHORT_CUT = '<link id="cut" from="007" to="c" length="50" {}/></links>'  # the way round takes 20 s


class MatsimTest(ScenarioTest):
    def test_links_become_edges_and_slow_ones_are_walked_both_ways(self):
        self.convert(*self.command())
        self.assertEqual(self.lines("nodes.csv")[:2],
                         ["007,0.0000000,15.0000000,1", "b,0.0000000,15.0008987,1"])
        self.assertEqual(self.lines("edges.csv"), [
            "007,b,11.0,80.0,100.0", "b,c,9.0,80.0,100.0", "c,007,6.0,,200.0",
            "b,007,,80.0,100.0", "c,b,,80.0,100.0"])
        self.assert_counted("links that are neither driven nor walked", 1)

    def test_a_link_for_walkers_closes_no_street_to_them(self):
        self.convert(*self.command(NETWORK.replace('"tram"', '"walk"')))
        self.assertEqual(self.edges("walk"), {"007>b": 80, "b>007": 80, "b>c": 80, "c>b": 80,
                                              "c>depot": 40, "depot>c": 40})
        self.assert_counted("links too fast to walk along", 1)

    def test_the_modes_say_which_links_are_driven(self):
        for modes, flags, time in [
            ("drt", [], 6), ("taxi", [], 20), ("taxi", ["--mode=taxi"], 6), ("", [], 20),
            ("av", ["--network-modes=car, av"], 6), ("drt", ["--network-modes=car"], 20),
        ]:
            link = SHORT_CUT.format(f'freespeed="10" modes="{modes}"')
            self.convert(*self.command(NETWORK.replace("</links>", link)), *flags)
            self.assertEqual(self.drive("007", "c"), time, (modes, flags))
        self.assert_refused("no open link with the mode 'av'", *self.command(),
                            "--network-modes=av")

    def test_closed_links_are_only_walked(self):
        for closure, kind in [('freespeed="0"', "links closed"),
                              ('freespeed="10" capacity="0.0"', "links closed"),
                              ('freespeed="1e-5"', "drivable edges that take over a day")]:
            self.convert(*self.command(NETWORK.replace("</links>", SHORT_CUT.format(closure))))
            self.assertIn("007,c,,40.0,50.0", self.lines("edges.csv"))
            self.assert_counted(kind, 1)

    def test_plain_metres_keep_their_distances(self):
        plans = population(HOME, DRT, '<activity type="work" x="500090" y="90"/>')
        for network, crs in (NETWORK, None), (declaring("Atlantis"), None), (NETWORK, "atlantis"):
            self.convert(*self.command(network, crs, plans=plans))
            self.assertEqual(self.lines("nodes.csv")[2], "c,0.0008993,0.0008993,1")
            self.assertEqual(self.lines("requests.csv"), ["p_1,25200.0,b,c,1"])
            self.assertIn("read as plain metres", self.printed)

    def test_degrees_are_not_taken_for_metres(self):
        network = NETWORK.replace('x="500', 'x="15.00').replace('y="1', 'y="0.001')
        self.assert_refused("look like degrees", *self.command(network, None))

    def test_plans_with_a_placeholder_for_a_system_are_in_the_networks(self):
        for name in "Atlantis", "Utopia":
            plans = population(HOME, DRT, '<activity type="work" x="500090" y="90"/>',
                               top=DECLARATION.format(name))
            self.assertEqual(self.requests(plans), ["p_1,25200.0,b,c,1"])

    def assert_unpacked(self, ending, packed):
        def command(content):
            return "matsim", "--network", self.write(f"network.xml.{ending}", content)

        self.convert(*command(packed))
        self.assertEqual(self.drive("007", "c"), 20)
        for damaged in packed[:-30], packed[:20] + packed[40:]:
            self.assert_refused(f"network.xml.{ending}: is cut off", *command(damaged))

    def test_gzip_and_bzip2(self):
        self.assert_unpacked("gz", gzip.compress(NETWORK.encode()))
        self.assert_unpacked("bz2", bz2.compress(NETWORK.encode()))

    @needs("zstandard")
    def test_zstandard_in_several_frames(self):
        from zstandard import compress
        text = NETWORK.encode()
        self.assert_unpacked("zst", compress(text[:200]) + compress(text[200:]))

    def test_it_does_not_matter_where_a_block_of_the_file_ends(self):
        plans = population(HOME, DRT, '<activity type="work" x="15.0001" y="0.0001"/>',
                           top=DECLARATION.format("WGS84"))
        command = self.command(declaring("EPSG:32633"), None, plans=plans)
        self.convert(*command)
        whole = self.files()
        for size in 1, 37:
            with mock.patch("karri_import.matsim_xml.BLOCK", size):
                self.convert(*command)
            self.assertEqual(self.files(), whole)

    def test_the_coordinate_system_is_declared_or_given(self):
        for declared, given in [("EPSG:32633", None), ("WGS84_UTM33N", None),
                                ("EPSG:32632", "32633")]:
            self.convert(*self.command(declaring(declared), given))
            self.assertEqual(self.lines("nodes.csv")[0], "007,0.0000000,15.0000000,1")
        self.assert_refused("'Utopia' is unknown", *self.command(declaring("Utopia"), None))
        self.assert_refused("'EPSG:1' is unknown", *self.command(crs="EPSG:1"))
        self.assert_refused("is nowhere on Earth", *self.command(crs="EPSG:4326"))

    def test_a_dtd_is_not_read(self):
        dtd = self.write("network.dtd", '<!ATTLIST link modes CDATA "tram">')
        self.convert(*self.command(f'<!DOCTYPE network SYSTEM "{dtd.as_uri()}">{NETWORK}'))
        self.assertEqual(self.edges("drive")["007>b"], 11)

    def test_vehicles_start_at_the_end_of_their_link_or_near_it(self):
        self.convert(*self.command(vehicles="""<vehicles>
            <vehicle id="01" start_link="1" t_0="0.0" t_1="86400.0" capacity="8.0"/>
            <vehicle id="a,b" start_link="rail" t_0="60" t_1="120"/></vehicles>"""))
        self.assertEqual(self.lines("vehicles.csv"), ["01,b,8,0.0,86400.0", '"a,b",c,1,60.0,120.0'])
        self.assert_counted("vehicles moved", 1)
        self.assertIn("The furthest move was 50 m", self.printed)

    def test_a_stop_list_closes_all_other_nodes(self):
        self.convert(*self.command(stops="""<transitSchedule><transitStops>
            <stopFacility id="s" x="500000" y="0" linkRefId="2"/>
            <stopFacility id="t" x="500090" y="0"/> <stopFacility id="u" linkRefId="1"/>
            </transitStops></transitSchedule>"""))
        self.assertEqual(self.stops(), {"b", "c"})
        self.assert_counted("stops merged", 1)

    def test_legs_leave_when_their_activity_ends_and_never_before_the_arrival(self):
        plans = population(HOME, DRT, WORK.replace("/>", ' end_time="25:00"/>'),
                           '<leg mode="pt" trav_time="00:10:00"/>',
                           '<activity type="shop" link="3" end_time="6:00:30"/>',
                           DRT, HOME)
        self.assertEqual(self.requests(plans), ["p_1,25200.0,b,c,1", "p_3,90600.0,007,b,1"])
        self.assert_counted("activities that end before the arrival", 1)
        self.assert_counted("legs by 'pt'", 1)

    def test_only_the_selected_plan_counts(self):
        plans = population(HOME, DRT, WORK, '</plan><plan selected="yes">', HOME, DRT, HOME)
        self.assertEqual(self.requests(plans), ["p_1,25200.0,b,b,1"])

    def test_a_duration_counts_from_the_arrival(self):
        plans = population(HOME, '<leg mode="car" trav_time="00:10:00"/>',
                           '<act type="work" link="2" end_time="undefined" dur="01:00:00"/>',
                           DRT, HOME)
        self.assertEqual(self.requests(plans), ["p_2,29400.0,c,b,1"])

    def test_a_duration_goes_before_stale_times(self):
        plans = population(
            HOME, '<leg mode="car" trav_time="00:30:00"><route trav_time="00:10:00"/></leg>',
            '<activity type="work" link="2" start_time="08:00:00" max_dur="01:00:00"/>',
            '<leg mode="drt" dep_time="09:00:00"/>', HOME)
        self.assertEqual(self.requests(plans), ["p_2,29400.0,c,b,1"])

    def test_a_person_stays_at_an_activity_that_never_ends(self):
        plans = population(HOME, DRT, WORK, DRT, HOME, DRT, WORK)
        self.assertEqual(self.requests(plans), ["p_1,25200.0,b,c,1"])
        self.assert_counted("legs by 'drt' after an activity that never ends", 2)

    def test_what_is_far_from_every_road_is_not_moved_onto_one(self):
        self.convert(*self.command(
            plans=population(HOME, DRT, '<activity type="work" x="500000" y="-600"/>'),
            stops="""<transitSchedule><stopFacility id="s" linkRefId="1"/>
                <stopFacility id="t" x="400000" y="0"/></transitSchedule>"""))
        self.assertEqual(self.rows("requests.csv"), [{
            "id": "p_1", "time": "25200.0", "origin": "b", "destination": "", "riders": "1",
            "destination_lat": "-0.0054284", "destination_lon": "15.0000000"}])
        self.assertEqual(self.stops(), {"b"})
        self.assert_counted("trip ends over 500 m", 1)
        self.assert_counted("stops over 500 m", 1)

    def test_the_middle_of_a_long_link_is_near_a_road(self):
        plans = population(HOME, DRT, '<activity type="work" x="497000" y="-400"/>')
        self.convert(*self.command(NETWORK.replace('x="500000"', 'x="495000"'), plans=plans))
        self.assertEqual(self.lines("requests.csv"), ["p_1,25200.0,b,007,1"])

    def test_a_service_without_an_end_gets_the_latest_that_can_be_read(self):
        self.convert(*self.command(vehicles="""<vehicles>
            <vehicle id="v" start_link="1" t_0="0" t_1="1.7976931348623157E308"/></vehicles>"""))
        self.assertEqual(self.lines("vehicles.csv"), ["v,b,1,0.0,100000000000.0"])

    def test_a_routed_trip_runs_from_door_to_door(self):
        walk = '<leg mode="walk" trav_time="00:02:00"/>'
        stage = '<activity type="drt interaction" link="3" max_dur="00:00:00"/>'
        plans = population(HOME, walk, stage, DRT, stage, walk, WORK)
        self.assertEqual(self.requests(plans), ["p_2,25200.0,b,c,1"])
        self.assertNotIn("legs by", self.printed)

    def test_activities_without_a_link_go_to_the_nearest_node(self):
        plans = population(HOME, DRT, '<activity type="work" x="15.0001" y="0.0001"/>',
                           top=DECLARATION.format("WGS84"))
        self.assertEqual(self.requests(plans), ["p_1,25200.0,b,007,1"])

    def test_another_mode_can_be_served(self):
        command = self.command(plans=population(HOME, '<leg mode="taxi"/>', WORK))
        self.assert_refused("has no legs by 'drt'", *command)
        self.convert(*command, "--mode", "taxi")
        self.assertEqual(self.lines("requests.csv"), ["p_1,25200.0,b,c,1"])

    def test_bad_networks(self):
        for network, cause in [
            (NETWORK[:-20], "is cut off"),
            ('<?xml version="1.0" encoding="unheard-of"?><network/>', "is not XML"),
            (population(), "is not a MATSim network: it starts with <population>"),
            ("<network/>", "has no nodes"),
            (NETWORK.replace('id="c"', 'id="b"'), "id 'b' is used twice"),
            (NETWORK.replace('to="b"', 'to="z"'), "link '1': to 'z' is not in the network"),
            (NETWORK.replace(' length="200"', ""), "link '3': length is blank"),
            (NETWORK.replace('"12.5"', '"-1"'), "link '2': freespeed is '-1', which is negative"),
            (NETWORK.replace('"200"', '"1e12"'), "length is '1e12', and libkarri takes at most"),
            (NETWORK.replace("depot", "d" * 1025), "is over 1,000 bytes long"),
            (NETWORK.replace("depot", "a&#13;b"), "holds a control character"),
            (NETWORK.replace('y="150"', 'y="NaN"'), "node 'depot': y is 'NaN'"),
        ]:
            self.assert_refused(cause, *self.command(network))

    def test_bad_plans_vehicles_and_stops(self):
        vehicle = '<vehicles><vehicle id="v" start_link="1" t_0="9" t_1="{}" capacity="{}"/>'
        for flag, content, cause in [
            ("plans", population(HOME, DRT), "an activity before and after each leg"),
            ("plans", population(WORK, DRT, HOME), "has no legs by 'drt' that ever start"),
            ("plans", population(HOME.replace("07:00", "07:61"), DRT, WORK), "is not a time"),
            ("plans", population(HOME, DRT, '<activity link="9"/>'), "link '9' is not in the"),
            ("plans", population(HOME, DRT, '<activity facility="f"/>'), "neither a link nor x"),
            ("vehicles", vehicle.format(8, 4) + "</vehicles>", "vehicle 'v' has t_1 before t_0"),
            ("vehicles", vehicle.format(10, 2.5) + "</vehicles>", "capacity is '2.5'"),
            ("vehicles", vehicle.format(10, 20000) + "</vehicles>", "takes at most 10,000"),
            ("vehicles", "<vehicleDefinitions/>", "has no vehicles whose dvrpMode is 'drt'"),
            ("vehicles", "<network/>", "is not a DVRP fleet"),
            ("stops", "<transitSchedule/>", "stops.xml: has no place where a vehicle may stop"),
        ]:
            self.assert_refused(cause, *self.command(**{flag: content}))
