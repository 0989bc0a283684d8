"""The programs of docs/python.md run, and print what their comments say."""

import contextlib
import io
import pathlib
import re
import unittest

GUIDE = pathlib.Path(__file__).resolve().parents[2] / "docs" / "python.md"


class GuideTest(unittest.TestCase):
    def test_the_programs(self):
        program = "".join(re.findall(r"```python\n(.*?)```", GUIDE.read_text(), flags=re.DOTALL))
        expected = re.findall(r"print\(.*\)  # (.*)", program)
        self.assertGreater(len(expected), 0)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(program, {})
        self.assertEqual(printed.getvalue().splitlines(), expected)
