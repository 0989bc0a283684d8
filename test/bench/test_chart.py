"""The chart's bars, figures and refusals."""

import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import chart

HEADER = "scenario,peer,one_thread,two_threads\n"


def draw(table):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "results.csv")
        path.write_text(table, encoding="utf-8")
        return ElementTree.fromstring(chart.draw(chart.read_results(path)))


class ChartTest(unittest.TestCase):
    def test_bars_are_in_proportion_to_the_longest_of_their_row(self):
        svg = draw(HEADER + "a,1000,500,100\nb,10,20,5\n")
        bars = [rect for rect in svg.findall("{*}rect") if rect.get("x") == str(chart.BARS_LEFT)]
        self.assertEqual([float(bar.get("width")) / chart.LONGEST_BAR for bar in bars],
                         [1, 0.5, 0.1, 0.5, 1, 0.25])

    def test_a_row_shows_its_name_as_text_with_its_times_and_speed(self):
        svg = draw(HEADER + '"<b>A & B</b>, radius 0",1200.4,300,7.54\n')
        self.assertEqual([text.text for text in svg.findall("{*}text")][-7:],
                         ["<b>A & B</b>", "radius 0", "1,200 µs", "300 µs", "7.5 µs", "4.0×",
                          "159×"])

    def test_a_bad_table_is_refused_with_its_cause(self):
        for table, cause in [("", "no column 'scenario'"),
                             ("scenario,peer,two_threads\n", "no column 'one_thread'"),
                             (HEADER, "no rows"),
                             (HEADER + "a,1,2\n", ":2: two_threads must be a positive number"),
                             (HEADER + "a,1,2,3\nb,0,2,3\n", ":3: peer must"),
                             (HEADER + "a,1,inf,3\n", ":2: one_thread must")]:
            with self.subTest(table), self.assertRaisesRegex(ValueError, cause):
                draw(table)
