"""Users' ids stay text in the spreadsheets, the JSON and the page."""
import os

from harness import SimTest, parse_json

ORDINARY = ["-17", "-1.5", "-42#1", "-5~1", "-", "007", "a=b", "Köln 東京 🚌", "<script>", "it's"]
QUOTED = ["a,b", 'say "hi"', "two\nlines", "a;b"]
FORMULAS = ["=1+1", "+A1", "-1+1", "-A1", "@SUM(A1)", '=HYPERLINK("x","y")']
MARKUP = "</script><!--<script>\\ \"{{scripts}}&amp;"


class IdTest(SimTest):
    def cells_named(self, name):
        """All the cells that hold a request, a vehicle and a node with this id."""
        self.write_village({"r2": name, "v1": name, "d": name})
        self.simulate()
        decision, trip = self.table("decisions.csv")[1], self.table("trips.csv")[1]
        cells = [row[key] for row in (decision, trip) for key in ("request", "vehicle", "pickup")]
        return {*cells, trip["origin"], self.table("vehicles.csv")[0]["id"]}

    def test_ordinary_ids_come_out_byte_for_byte(self):
        for name in ORDINARY:
            self.assertEqual(self.cells_named(name), {name})
            self.assertIn(f"\n{name},ride,{name},{name},e,", self.text("decisions.csv"))

    def test_separators_are_quoted(self):
        for name in QUOTED:
            self.assertEqual(self.cells_named(name), {name})
            self.assertIn('\n"', self.text("decisions.csv"))

    def test_formulas_are_disarmed(self):
        for name in FORMULAS:
            self.assertEqual(self.cells_named(name), {f"'{name}"})

    def test_a_disarmed_id_reads_back(self):
        self.write_village({"a": "-E1"})
        self.simulate()
        decisions = self.text("decisions.csv")
        (self.out / "vehicles.csv").rename(self.folder / "vehicles.csv")
        self.simulate()
        self.assertEqual(self.text("decisions.csv"), decisions)

    def test_json_and_the_page_hold_ids_exactly(self):
        for name in MARKUP, "two\nlines", "=1+1", "Köln 東京 🚌":
            self.write_village({"v1": name})
            self.simulate("--geojson")
            feature = parse_json(self.text("routes.geojson"))["features"][0]
            self.assertEqual(feature["properties"]["vehicle"], name)
            self.assertEqual(self.report_data()["tour"]["vehicle"], name)
            self.assertEqual(self.text("report.html").count("<script"), 2)

    def test_the_page_names_files_without_their_folders(self):
        odd = self.folder / os.fsdecode(b"<b>K\xf6ln.csv")
        (self.folder / "requests.csv").rename(odd)
        self.simulate("--requests", odd)
        self.assertEqual(self.report_data()["scenario"]["requests"], "<b>Köln.csv")
        self.assertNotIn(str(self.folder), self.text("report.html"))

    def test_the_credit_reaches_the_page_as_text(self):
        self.simulate("--credit", f"© {MARKUP}")
        self.assertEqual(self.report_data()["scenario"]["credit"], f"© {MARKUP}")
        self.assertEqual(self.text("report.html").count("<script"), 2)
