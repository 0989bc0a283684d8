"""The SUMO example keeps vans and riders to the links that allow them. `make sumo` runs this."""
import subprocess
import tempfile
import unittest
from pathlib import Path

import karri
from streets import Streets


def street(middle):
    """Three links in a row, of which the second has these attributes."""
    with tempfile.TemporaryDirectory() as folder:
        nodes, edges, net = (Path(folder, name) for name in ("n.xml", "e.xml", "net.xml"))
        nodes.write_text("<nodes>%s</nodes>" % "".join(
            f'<node id="{name}" x="{200 * k}" y="0"/>' for k, name in enumerate("abcd")))
        edges.write_text('<edges><edge id="ab" from="a" to="b"/><edge id="cd" from="c" to="d"/>'
                         f'<edge id="bc" from="b" to="c" {middle}/></edges>')
        subprocess.run(["netconvert", "--xml-validation", "never", "-n", nodes, "-e", edges,
                        "-o", net], check=True, capture_output=True)
        return Streets(net)


class PermissionsTest(unittest.TestCase):
    def test_each_mode_passes_only_where_it_is_allowed(self):
        for middle, expected in {"": [True, True], 'allow="bicycle"': [False, False],
                                 'allow="bus pedestrian"': [False, True],
                                 'disallow="pedestrian"': [True, False]}.items():
            streets = street(middle)
            query, ends = karri.Query(streets.hierarchy), (streets.node["ab"], streets.node["cd"])
            self.assertEqual([query.time(mode, *ends) != karri.NEVER
                              for mode in (karri.DRIVE, karri.WALK)], expected, middle)


if __name__ == "__main__":
    unittest.main()
