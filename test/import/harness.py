"""Runs karri-import on files in a scratch folder, and reads back what it wrote."""
import contextlib
import csv
import heapq
import importlib.util
import io
import math
import re
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from karri_import import cli


def needs(module):
    return unittest.skipUnless(importlib.util.find_spec(module), f"{module} is not installed")


class ImportTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.out = self.folder / "out"

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def call(self, *arguments):
        printed, complaint = io.StringIO(), io.StringIO()
        with mock.patch("sys.argv", ["karri-import", *map(str, arguments), str(self.out)]), \
                contextlib.redirect_stdout(printed), contextlib.redirect_stderr(complaint):
            status = cli.main()
        self.printed = printed.getvalue()
        return status, complaint.getvalue()

    def convert(self, *arguments):
        self.assertEqual(self.call(*arguments), (0, ""))

    def assert_refused(self, cause, *arguments):
        """One line names the cause, and no file has changed or appeared."""
        before = self.files()
        status, complaint = self.call(*arguments)
        self.assertEqual(status, 1)
        self.assertRegex(complaint, r"\Akarri-import: [^\n]*\n\Z")
        self.assertIn(cause, complaint)
        self.assertEqual(self.files(), before)

    def assert_counted(self, kind, count):
        self.assertRegex(self.printed, rf"(?m)^  {re.escape(kind)}.* {count}$")

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("[!.]*") if path.is_file()}

    def lines(self, name):
        """Without the header."""
        return (self.out / name).read_text(encoding="utf-8").splitlines()[1:]

    def rows(self, name):
        with open(self.out / name, encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def nodes(self):
        return [row["id"] for row in self.rows("nodes.csv")]

    def stops(self):
        return {row["id"] for row in self.rows("nodes.csv") if row["stop"] == "1"}

    def edges(self, column):
        """The column's value for each edge that has one, by "from>to"."""
        return {f"{row['from']}>{row['to']}": float(row[column])
                for row in self.rows("edges.csv") if row[column]}

    def drive(self, start, *ends):
        """The seconds of the fastest drive to the first of `ends` that it reaches."""
        leaving = {}
        for row in self.rows("edges.csv"):
            if row["drive"]:
                leaving.setdefault(row["from"], []).append((float(row["drive"]), row["to"]))
        queue = [(0, str(start))]
        while queue:
            time, node = heapq.heappop(queue)
            if node in map(str, ends):
                return round(time, 1)
            for more, head in leaving.pop(node, []):
                heapq.heappush(queue, (time + more, head))
        return math.inf
