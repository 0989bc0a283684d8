""".ci/coverage.py counts only the library, names what never ran, and fails below its floor."""
import json
import subprocess
import sys
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / ".ci" / "coverage.py"
LINES = {"lib/a.c": (90, 80), "lib/a.h": (10, 10), "test/t.c": (900, 0)}
CALLS = [("a.c:spare", "lib/a.c", 0), ("a.c:inlined", "lib/a.h", 0), ("b.c:inlined", "lib/a.h", 2)]
EXPORT = json.dumps({"data": [{
    "files": [{"filename": name, "summary": {"lines": {"count": count, "covered": covered}}}
              for name, (count, covered) in LINES.items()],
    "functions": [{"name": name, "filenames": [path], "count": count, "regions": [[7]]}
                  for name, path, count in CALLS]}]})


def check(floor, folder="lib"):
    return subprocess.run([sys.executable, SCRIPT, floor, folder], input=EXPORT, text=True,
                          capture_output=True)


class CoverageTest(unittest.TestCase):
    def test_what_never_ran_is_named(self):
        self.assertEqual(check("90").stdout.splitlines(), [
            "lib/a.c: 10 lines never ran", "lib/a.c:7: spare is never called",
            "coverage: 90.0% of 100 lines, where the floor is 90%; "
            "1 of 2 functions are never called"])

    def test_the_floor_holds_also_where_nothing_was_measured(self):
        runs = check("90"), check("90.1"), check("90", "elsewhere")
        self.assertEqual([run.returncode for run in runs], [0, 1, 1])
