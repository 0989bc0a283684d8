"""Each source's changing times, as rows of edge-times.csv."""
from matsim_towns import NETWORK, ScenarioTest
from osm_towns import BLOCK, RING, STREET, TownTest, restriction
from test_fleetpy import FleetpyScenario

FILE = "edge-times.csv"


def events(*changes):
    """Each is a time, links, and what changes: ("8:00", "1 2", "freespeed offset -5")."""
    return '<networkChangeEvents xmlns="http://www.matsim.org/files/dtd">' + "".join(
        f'<networkChangeEvent startTime="{time}">'
        + "".join(f'<link refId="{link}"/>' for link in links.split())
        + '<{} type="{}" value="{}"/></networkChangeEvent>'.format(*change.split())
        for time, links, change in changes) + "</networkChangeEvents>"


class ChangeEventTest(ScenarioTest):
    def test_each_event_builds_on_those_before_it_in_time(self):
        self.convert(*self.command(change_events=events(
            (300, "1", "freespeed offset -3"), ("00:01:40", "1 2", "freespeed scaleFactor 0.5"),
            (400, "1 gone rail", "freespeed absolute 10"), (500, "2", "flowCapacity absolute 0"),
            (600, "2", "flowCapacity absolute 0.5"), (700, "1", "lanes absolute 2"))))
        self.assertEqual(self.lines(FILE), [
            "100.0,007,b,21.0", "100.0,b,c,17.0", "300.0,007,b,51.0",
            "400.0,007,b,11.0", "500.0,b,c,", "600.0,b,c,17.0"])
        self.assert_counted("changes to links that the network lacks", 1)
        self.assert_counted("changes of time on links that are not driven", 1)

    def test_of_parallel_links_the_faster_counts(self):
        twin = '<link id="twin" from="007" to="b" length="150" freespeed="10"/></links>'
        self.convert(*self.command(NETWORK.replace("</links>", twin), change_events=events(
            (100, "1", "freespeed absolute 0"), (200, "twin", "freespeed absolute 5"))))
        self.assertEqual(self.lines(FILE), ["100.0,007,b,16.0", "200.0,007,b,31.0"])

    def test_bad_events(self):
        for change, cause in [(("8:61", "1", "freespeed offset 1"), "is not a time"),
                              ((0, "1", "freespeed twice 1"), "type is 'twice'"),
                              ((0, "gone", "freespeed offset 1"), "has no event on a link")]:
            self.assert_refused(cause, *self.command(change_events=events(change)))


class DynamicsTest(FleetpyScenario):
    def folder_of_times(self, name, *rows):
        self.write(f"town/{name}/edges_td_att.csv", "\n".join(["from_node,to_node,edge_tt", *rows]))

    def dynamics(self, text):
        return *self.command(), "--dynamics", self.write("town/dynamics.csv", text)

    def test_folders_hold_from_the_second_in_their_name_or_in_the_dynamics_file(self):
        self.folder_of_times("3600", "0,1,20", "1,0,10")
        self.folder_of_times("900", "1,0,30")
        self.folder_of_times("rush", "0,1,40")
        self.convert(*self.command())
        self.assertEqual(self.lines(FILE), ["900.0,1,0,30.0", "3600.0,0,1,20.0", "3600.0,1,0,10.0"])
        self.convert(*self.dynamics("simulation_time,travel_time_folder\n0,900\n60,rush\n"))
        self.assertEqual(self.lines(FILE), ["0.0,1,0,30.0", "60.0,0,1,40.0"])

    def test_factors_do_not_add_up(self):
        self.convert(*self.dynamics("simulation_time,travel_time_factor\n0,1\n60,2\n120,3\n"))
        self.assertEqual(self.lines(FILE),
                         ["60.0,0,1,24.7", "60.0,1,0,20.0", "120.0,0,1,37.0", "120.0,1,0,30.0"])

    def test_bad_dynamics(self):
        self.folder_of_times("rush", "0,1,40", "0,2,40")
        for text, cause in {"travel_time_factor\n0,0": "dynamics.csv:2: travel_time_factor '0'",
                            "travel_time_folder\n0,rush": "edges_td_att.csv:3: to_node '2' is not",
                            "travel_time_folder\n0,gone": "edges_td_att.csv: No such file",
                            "speed\n0,1": "has no column travel_time_folder or"}.items():
            self.assert_refused(cause, *self.dynamics(f"simulation_time,{text}"))


class SegmentSpeedTest(TownTest):
    def speeds(self, **files):
        return [part for time, text in files.items()
                for part in ("--segment-speeds", time[1:], self.write(f"{time}.csv", text))]

    def test_a_speed_changes_its_part_of_an_edge_until_another_file_names_it(self):
        self.town({1: (0, 0), 2: (50, 0, "highway=stop"), 3: (100, 0), 4: (400, 0)},
                  ([1, 2, 3, 4], STREET),
                  flags=self.speeds(t120="2,3,18,,note\n4,3,0\n", t60="1,2,99\n1,2,9\n1,3,5\n"))
        self.assertEqual(self.lines(FILE),
                         ["60.0,1,3,28.0", "120.0,1,3,32.0", "120.0,4,3~1,", "120.0,3~1,3,"])
        self.assert_counted("speeds of segments that are missing or not driven", 1)

    def test_each_copy_of_a_split_junction_gets_the_new_time(self):
        self.town({**BLOCK, 5: (200, 0)}, ([1, 2], STREET), ([2, 3], STREET), ([2, 5], STREET),
                  more=[restriction("restriction=no_left_turn", "from=w1 via=n2 to=w2")],
                  flags=self.speeds(t0="from;to;km/h\r\n2;5;7,2\r\n"))
        self.assertEqual(self.lines(FILE), ["0.0,2,5,50.0", "0.0,2~1,5,50.0"])

    def test_bad_speeds(self):
        self.town(BLOCK, RING)
        for text, cause in {"1,2,5\n2,3,-5": "t0.csv:2: speed is '-5'", "": "has no rows",
                            "1,2,5\n1.2E+9,3,5": "not the id of a node",
                            "8,9,50": "names no two nodes"}.items():
            self.assert_refused(cause, "osm", *self.speeds(t0=text), self.folder / "town.osm")
