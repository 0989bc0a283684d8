""".ci/layers.py passes a small sound tree, and names each way of breaking it."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / ".ci" / "layers.py"
FROM_THE_TOP = ["lib/api", "lib/store", "lib/policy", "lib/insert", "lib/fleet", "lib/plan",
                "lib/hierarchy", "lib/network", "lib/base", "ch", "simd"]
DEFINITION = "int karri_run(int one,\n              int other)\n{\n    return karri_run(0, 0);\n}\n"
SOUND = {
    **{f"{folder}/part.h": "#include <karri/karri.h>\n" for folder in FROM_THE_TOP},
    "include/karri/karri.h": "KARRI_API int karri_run(int one,\n    int other);\n",
    "lib/api/run.c": DEFINITION,
    "lib/api/table.c": '#include "lib/methods/one/one.h"\n#include "lib/methods/two/two.h"\n',
    "lib/methods/one/one.h": '#include "lib/insert/part.h"\n',
    "lib/methods/two/two.h": '/* No\n#include "lib/api/part.h"\n*/\n#include <stdio.h>\n',
    "lib/io/csv.c": '#include "lib/store/part.h"\n',
    "examples/host/host.h": "#include <karri/karri.h>\n",
    "examples/host/host.c": '#include "host.h"\n',
    "test/support.h": '#include "lib/methods/one/one.h"\n',
}


class LayersTest(unittest.TestCase):
    def faults(self, changes):
        with tempfile.TemporaryDirectory() as root:
            for name, code in {**SOUND, **changes}.items():
                Path(root, name).parent.mkdir(parents=True, exist_ok=True)
                Path(root, name).write_text(code)
            result = subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)
        self.assertEqual(result.returncode, 1 if result.stderr else 0)
        return result.stderr.splitlines()

    def test_each_layer_may_use_the_next_and_not_the_one_before(self):
        pairs = list(zip(FROM_THE_TOP, FROM_THE_TOP[1:]))
        down = {f"{upper}/x.c": f'#include "{lower}/part.h"\n' for upper, lower in pairs}
        self.assertEqual(self.faults(down), [])
        up = {f"{lower}/x.c": f'#include "{upper}/part.h"\n' for upper, lower in pairs}
        self.assertCountEqual(self.faults(up), [
            f"{lower}/x.c: includes {upper}/part.h, which lies above it" for upper, lower in pairs])

    def test_each_other_fault_is_named(self):
        for name, code, words in [
                ("lib/plan/x.c", '# include "../fleet/part.h"', "lib/fleet/part.h, which lies abo"),
                ("ch/base/x.h", "#include <lib/base/part.h>", "lies above it"),
                ("lib/api/x.c", '#include "test/support.h"', "lies above it"),
                ("include/karri/x.h", '#include "simd/part.h"', "lies above it"),
                ("lib/insert/x.c", '#include "lib/methods/one/one.h"', "lies above it"),
                ("lib/methods/two/x.c", '#include "../one/one.h"', "only the table of methods"),
                ("lib/policy/x.c", '#include "lib/methods/one/one.h"', "only the table of methods"),
                ("lib/api/x.c", '#include "lib/methods/one/one.h"', "only one source of lib/api/"),
                ("lib/methods/one/x.c", "a = terms->weights.trip;", "belong in lib/plan/"),
                ("lib/attic/x.c", "", "lies in no layer"),
                ("lib/io/x.c", DEFINITION, "defines karri_run, which belongs in lib/api/"),
                ("lib/api/run.c", "int karri_run(int, int);", "karri_run: is not defined"),
                ("examples/x.c", '#include "../lib/api/part.h"', "which is private"),
                ("examples/host/x.h", '#include "ch/part.h"', "which is private")]:
            with self.subTest(name=name, code=code):
                faults = self.faults({name: code})
                self.assertEqual(len(faults), 1, faults)
                self.assertIn(words, faults[0])
