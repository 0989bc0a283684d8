"""From FleetPy's files to a network and requests."""
import errno
from unittest import mock

from harness import ImportTest, needs

NODES = """node_index,is_stop_only,pos_x,pos_y
0,False,500000.0,0.0
1,False,500100.0,0.0
2,False,500200.0,0.0
"""
EDGES = """from_node,to_node,distance,travel_time,source_edge_id
0,1,100.0,12.34,Süd
1,0,125.125,10.0,
1,2,100.0,10.0,
"""
DEMAND = """rq_time,start,end,request_id,number_passenger
90,0,1,007,2
30,2,0,8,
"""


@needs("pyproj")
class FleetpyScenario(ImportTest):
    def command(self, nodes=NODES, edges=EDGES, demand=DEMAND):
        self.write("town/base/nodes.csv", nodes)
        self.write("town/base/edges.csv", edges)
        self.write("town/base/crs.info", "epsg:32632\n")
        return ["fleetpy", "--network", self.folder / "town",
                "--demand", self.write("demand/requests.csv", demand)]

    def assert_the_right_edges(self):
        self.assertEqual(self.lines("edges.csv"), ["0,1,12.3,80.0,100.0", "1,0,10.0,100.1,125.1",
                                                   "1,2,,80.0,100.0", "2,1,,80.0,100.0"])


class FleetpyTest(FleetpyScenario):
    def test_a_network_and_its_demand(self):
        self.convert(*self.command())
        self.assertEqual(self.lines("nodes.csv"), [
            "0,0.0000000,9.0000000,1", "1,0.0000000,9.0008987,1", "2,0.0000000,9.0017973,0"])
        self.assert_the_right_edges()
        self.assertEqual(self.lines("requests.csv"), ["8,30.0,1,0,1", "007,90.0,0,1,2"])
        self.assert_counted("trip ends moved", 1)

    def test_requests_without_ids_take_their_rows_numbers(self):
        self.convert(*self.command(demand="rq_time,start,end\n90,0,1\n\n30,1,0\n"))
        self.assertEqual(self.lines("requests.csv"), ["1,30.0,1,0,1", "0,90.0,0,1,1"])

    def test_a_requests_own_terms(self):
        self.convert(*self.command(demand=(
            ",rq_time,start,end,request_id,earliest_pickup_time,latest_pickup_time,"
            "max_rel_detour,max_fare\n"
            "0,10,0,1,1.0,600,900,100,5\n1,20,1,0,2,20,80,40,\n2,30,0,1,3,0.0,,nan,0\n")))
        self.assertEqual((self.out / "requests.csv").read_text().splitlines(), [
            "id,time,origin,destination,riders,earliest,max_wait,max_ride,hard_wait",
            "1,10.0,0,1,1,600.0,300.0,24.6,1", "2,20.0,1,0,1,,60.0,14.0,1", "3,30.0,0,1,1,,,,"])
        self.assert_counted("requests that are booked ahead", 1)
        self.assert_counted("values of max_fare", 1)

    def test_parcels(self):
        self.convert(*self.command(demand=(
            "rq_time,start,end,parcel_size,parcel_earliest_pickup_time,parcel_latest_dropoff_time\n"
            "10,0,1,3,100,4000\n")))
        self.assertEqual(self.rows("requests.csv"), [{
            "id": "0", "time": "10.0", "origin": "0", "destination": "1", "riders": "1",
            "earliest": "100.0", "arrive_by": "4000.0", "load_parcel": "3"}])

    def test_what_is_closed_or_unused_is_counted(self):
        command = self.command(edges=EDGES + "2,1,100.0,inf,\n", nodes=NODES + "3,False,0,0\n")
        self.convert(*command)
        self.assertEqual(set(self.edges("drive")), {"0>1", "1>0"})
        for kind in "drivable edges that take over a day", "nodes left":
            self.assert_counted(kind, 1)

    def test_a_stop_only_node_is_served_and_is_no_short_cut(self):
        nodes = NODES.replace("1,False", "1,True")
        for steps in ["0,1", "1,2"], ["0,1", "1,2", "2,1", "1,0"]:
            edges = "\n".join([EDGES.split()[0], "0,2,5000,600,", "2,0,5000,600,",
                               *(f"{step},100,10," for step in steps)])
            self.convert(*self.command(nodes, edges))
            self.assertEqual([self.drive(0, 2), self.drive(2, 0), self.drive(0, 1)], [600, 600, 10])
            self.assertIn("1", self.stops())

    def test_the_coordinate_system_must_be_known(self):
        command = self.command()
        (self.folder / "town/base/crs.info").unlink()
        self.assert_refused("has no crs.info", *command)
        self.convert(*command, "--crs", "EPSG:32633")
        self.assertEqual(self.lines("nodes.csv")[0], "0,0.0000000,15.0000000,1")

    def test_files_as_other_programs_save_them(self):
        for edges in [
            EDGES.encode("utf-8-sig"), EDGES.encode("utf-16"), EDGES.encode("cp1252"),
            EDGES.replace("\n", "\r"), EDGES.replace("\n", "\r\n,,,,\r\n"),
            EDGES.replace(",", ";").replace(".", ","), EDGES.replace(",", "\t"),
            EDGES.replace(",", "|"), "Title\n" * 30 + EDGES, "# " + EDGES.replace("_", " "),
            "Edges\n\n" + EDGES.upper().replace(",", " , "), EDGES.replace("1,2,", '1.0,"2",'),
        ]:
            with self.subTest(edges):
                self.convert(*self.command(edges=edges))
                self.assert_the_right_edges()

    def test_bad_files(self):
        for files, cause in [
            ({"edges": EDGES[:-8]}, "edges.csv:4: travel_time is blank"),
            ({"edges": EDGES + '2,1,5,5,"cut'}, "edges.csv: is cut off"),
            ({"edges": EDGES + "2,1,5,5,5,5"}, "edges.csv:5: the row has more fields"),
            ({"edges": EDGES + "2,9,5,5,"}, "edges.csv:5: to_node '9' is not in the network"),
            ({"edges": EDGES + "2,1,5,-5,"}, "edges.csv:5: travel_time is '-5', which is negative"),
            ({"edges": EDGES.replace("distance", "km")}, "edges.csv: has no column distance"),
            ({"nodes": NODES + "1,False,0,0"}, "nodes.csv:5: node_index '1' is used twice"),
            ({"edges": EDGES + '2,1,"1,100.5",5,'}, "'1,100.5', which is not a number"),
            ({"edges": ""}, "edges.csv: is empty"),
            ({"nodes": NODES.split()[0]}, "nodes.csv: has no nodes"),
            ({"demand": "rq_time,start,end,max_fare,Max Fare\n1,0,1,2,3"}, "two columns called"),
            ({"nodes": b"PK\3\4\0\0"}, "nodes.csv: is not text"),
            ({"demand": DEMAND + "5,0,1,8,1"}, "requests.csv:4: request_id '8' is used twice"),
            ({"demand": DEMAND + "5,0,1,9,0"}, "number_passenger is '0'"),
            ({"demand": DEMAND.replace(",", ";") + "4.900;0;1;9;1"}, "thousands or a fraction"),
        ]:
            self.assert_refused(cause, *self.command(**files))


class OutputTest(FleetpyScenario):
    def test_what_an_earlier_import_wrote_is_replaced_with_its_permissions_or_removed(self):
        command = self.command()
        self.convert(*command)
        (self.out / "nodes.csv").chmod(0o600)
        self.convert(*command[:3])
        self.assertEqual((self.out / "nodes.csv").stat().st_mode & 0o777, 0o600)
        self.assertEqual(sorted(path.name for path in self.out.iterdir()),
                         [".karri-import.json", "edges.csv", "nodes.csv"])

    def test_the_users_own_files_and_edits_are_never_lost(self):
        command = self.command()
        self.convert(*command)
        own = {self.write(f"out/{name}", "mine") for name in ("requests.csv", "credit.txt")}
        self.write("out/edges.csv", "edited")
        self.write("out/edges.csv.~1~", "older")
        self.convert(*command[:3])
        self.assertEqual({path.read_text() for path in own}, {"mine"})
        self.assertIn("not from this import: requests.csv, credit.txt\n", self.printed)
        self.assertEqual([(self.out / f"edges.csv.~{k}~").read_text() for k in (1, 2)],
                         ["older", "edited"])
        self.assertIn("is kept as edges.csv.~2~", self.printed)
        self.assert_the_right_edges()

    def test_no_input_is_overwritten(self):
        command = self.command()
        (self.folder / "link").symlink_to("town/base")
        for folder in "town/base", "link", "demand":
            self.out = self.folder / folder
            self.assert_refused("is an input and would be overwritten", *command)

    def test_a_full_disk_leaves_the_last_import_whole(self):
        self.convert(*self.command())
        command = self.command(nodes=NODES.replace("500200", "500300"))
        with mock.patch("os.fsync", side_effect=[None, OSError(errno.ENOSPC, "No space left")]):
            self.assert_refused("cannot write to this folder: No space left", *command)
