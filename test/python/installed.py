"""Checks an installation by pip. Run it with that environment's Python, outside the checkout."""

import importlib.metadata
import pathlib
import subprocess
import sys
import tempfile
import unittest

import karri

BIN = pathlib.Path(sys.executable).parent


def run(program, *arguments):
    return subprocess.run([BIN / program, *arguments], capture_output=True, text=True)


class InstalledTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, **files):
        for name, text in files.items():
            (self.folder / f"{name}.csv").write_text(text)

    def test_the_library_and_its_types_are_inside(self):
        package = pathlib.Path(karri.__file__).resolve().parent
        self.assertTrue(package.is_relative_to(BIN.resolve().parent))
        self.assertEqual(pathlib.Path(karri.library._library._name).parent, package)
        self.assertTrue((package / "py.typed").exists())
        self.assertEqual(karri.version(), importlib.metadata.version("libkarri"))

    def test_numpy_is_declared(self):
        needs = importlib.metadata.requires("libkarri")
        self.assertTrue(any(line.startswith("numpy") and ";" not in line for line in needs), needs)

    def test_the_binding_and_the_simulator_decide_alike(self):
        self.write(nodes="id,lat,lon\na,50,8\nb,50,8.01\n", edges="from,to,drive\na,b,60\nb,a,60\n",
                   vehicles="id,node,capacity,start,end\nvan,b,4,0,9999\n",
                   requests="id,time,origin,destination\ntrip,5,a,b\n")
        vehicles, requests = self.folder / "vehicles.csv", self.folder / "requests.csv"
        result = run("karri-sim", "--network", self.folder, "--vehicles", vehicles,
                     "--requests", requests, "--out", self.folder / "out")
        self.assertEqual(result.returncode, 0, result.stderr)

        network = karri.Network.read(self.folder)
        scenario, fleet = karri.Scenario(network, vehicles, requests), karri.Fleet(network)
        fleet.add_vehicles(vehicle for vehicle, _ in scenario.vehicles())
        dispatcher = karri.Dispatcher(karri.Hierarchy(network), fleet)
        cost = dispatcher.insert_request(scenario.request_table()[0]).cost
        self.assertIn(f"trip,ride,van,a,b,0,0,,{cost / 1000:.3f},",
                      (self.folder / "out" / "decisions.csv").read_text())

    def test_the_importer_runs(self):
        result = run("karri-import", "--help")
        self.assertEqual((result.returncode, "matsim" in result.stdout), (0, True), result.stderr)

    def test_the_importer_converts(self):
        base = self.folder / "base"
        base.mkdir()
        (base / "crs.info").write_text("EPSG:32632")
        (base / "nodes.csv").write_text("node_index,is_stop_only,pos_x,pos_y\n"
                                        "0,False,696000,5331000\n1,False,696100,5331000\n")
        (base / "edges.csv").write_text("from_node,to_node,distance,travel_time\n"
                                        "0,1,100,10\n1,0,100,10\n")
        result = run("karri-import", "fleetpy", "--network", self.folder, self.folder / "out")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(karri.Network.read(self.folder / "out").node_count(), 2)


if __name__ == "__main__":
    unittest.main()
