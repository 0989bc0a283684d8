"""Writing a measured table into its page."""

import unittest

from tables import __main__ as command
from tables import page

PAGE = """Before.
<!-- table one -->
old
<!-- end -->
Between.
<!-- table one_more -->
kept
<!-- end -->
"""


class TablesTest(unittest.TestCase):
    def test_a_table_replaces_its_own_place_alone(self):
        table = page.markdown(["Name", "µs"], [[r"a\1", "2.0"]])
        written = page.replace(PAGE, "one", table)
        self.assertEqual(written, PAGE.replace(
            "old\n", "\n| Name | µs |\n|---|--:|\n| a\\1 | 2.0 |\n\n"))
        self.assertEqual(page.read(written, "one"), table)
        self.assertEqual(page.replace(written, "one", table), written)

    def test_every_table_has_one_place_and_every_place_a_table(self):
        places = [name for path in command.PAGES for name in page.names_in(path.read_text("utf-8"))]
        self.assertEqual(sorted(places), sorted(command.TABLES))

    def test_a_figure_has_no_more_digits_than_a_timing_is_good_for(self):
        self.assertEqual([page.figure(value) for value in (0.123, 0.996, 9.94, 9.96, 123.4, 12345)],
                         ["0.12", "1.0", "9.9", "10", "123", "12,300"])
