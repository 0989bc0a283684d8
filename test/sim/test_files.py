"""Bad input, outputs that cannot be written, and inputs that must survive."""
import os
import resource
import shutil

from harness import EDGES, LEDGER, NODES, OUTPUTS, REQUESTS, VEHICLES, SimTest


class BadInputTest(SimTest):
    def test_missing_files(self):
        self.assert_refused("nowhere.nodes.csv", "--network", "nowhere")
        self.assert_refused("none.csv", "--vehicles", "none.csv")
        self.assert_refused(r"two\?lines.csv", "--requests", "two\nlines.csv")
        self.assertFalse(self.out.exists())

    def test_bad_rows_leave_earlier_results_alone(self):
        self.simulate()
        for name, rows, message in [
                ("requests.csv", [*REQUESTS, ["r6", 1, "a", "q", 1]], r"requests.csv:7: .*q"),
                ("requests.csv", [*REQUESTS, REQUESTS[1]], r"requests.csv:7: .*r1"),
                ("vehicles.csv", [*VEHICLES, ["v3", "a", "four", 0, 1]], r"vehicles.csv:4: .*four"),
                ("vehicles.csv", [*VEHICLES, ["v3", "h", 4, 0, 1]], r"vehicles.csv:4: "),
                ("edges.csv", [*EDGES, ["a", "b", -1, 1, 1]], r"edges.csv:14: .*-1")]:
            with self.subTest(message):
                self.write_village()
                self.write(name, rows)
                self.assert_refused(message)

    def test_a_fleet_needs_a_road(self):
        self.write("edges.csv", EDGES[:1])
        self.assert_refused("--fleet: cannot place", "--fleet", 1, without=["--vehicles"])
        self.write("nodes.csv", NODES[:1])
        self.write("requests.csv", REQUESTS[:1])
        self.assert_refused("--fleet: cannot place", "--fleet", 1, without=["--vehicles"])


class OutputTest(SimTest):
    def test_makes_the_folder_with_its_parents(self):
        self.simulate("--out", "one/two/")
        self.assertEqual(sorted(os.listdir(self.folder / "one/two")), [LEDGER, *OUTPUTS])

    def test_out_is_a_file(self):
        self.assert_refused("nodes.csv: cannot write to this folder", "--out", "nodes.csv")
        self.assert_refused("cannot write to this folder", "--out", "nodes.csv/below")

    def test_an_output_is_a_folder(self):
        (self.out / "report.html").mkdir(parents=True)
        self.assert_refused("report.html: is a folder")

    def test_a_write_that_fails_late_changes_nothing(self):
        self.simulate("--first", "1")

        def room_for_all_but_the_report():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192))

        self.assert_refused("report.html: cannot write", preexec_fn=room_for_all_but_the_report)

    def test_never_overwrites_an_input(self):
        for out in ".", "new/..", self.folder:
            self.assert_refused("would overwrite the input vehicles.csv", "--out", out)

    def test_never_overwrites_an_input_behind_a_link(self):
        self.out.mkdir()
        for link in os.link, os.symlink:
            for name in OUTPUTS:
                link(self.folder / "edges.csv", self.out / name)
                self.assert_refused(f"{name}: would overwrite the input ./edges.csv")
                (self.out / name).unlink()
        (self.folder / "requests.csv").rename(self.out / "trips.csv")
        (self.folder / "requests.csv").symlink_to(self.out / "trips.csv")
        self.assert_refused("would overwrite the input requests.csv")

    def test_refuses_before_it_reads_anything(self):
        self.assert_refused("would overwrite", "--out", ".", "--network", "nowhere")


class EarlierFilesTest(SimTest):
    def names(self):
        return sorted(path.name for path in self.out.glob("[!.]*"))

    def test_a_file_of_the_users_is_never_replaced(self):
        self.out.mkdir()
        for name in *OUTPUTS, "routes.geojson":
            (self.out / name).write_text("id,time\nmine,0\n")
            self.assert_refused(f"out/{name}: is not as an earlier run left it", "--geojson")
            (self.out / name).unlink()
        os.mkfifo(self.out / "trips.csv")
        self.assert_refused("trips.csv: is not as an earlier run left it")

    def test_an_output_that_was_edited_is_the_users(self):
        self.simulate()
        (self.out / "vehicles.csv").write_text(self.text("vehicles.csv").replace(",4,", ",6,"))
        self.assert_refused("vehicles.csv: is not as an earlier run left it")

    def test_a_comparison_keeps_to_the_same_rule_and_leaves_the_run(self):
        self.simulate()
        compare = ["--compare", "out", "out"]
        only_out = {"without": ["--network", "--vehicles", "--requests"]}
        for _ in range(2):
            self.simulate(*compare, **only_out)
        self.assertLessEqual({"compare.html", *OUTPUTS}, set(self.names()))
        self.simulate()
        self.assertEqual(self.names(), OUTPUTS)
        (self.out / "compare.html").write_text("<p>Mine")
        self.assert_refused("compare.html: is not as", *compare, **only_out)

    def test_only_the_stale_outputs_and_drafts_go(self):
        self.simulate("--geojson")
        for name in "fleet.csv", "notes.txt", ".karri-sim-draft-123456":
            (self.out / name).write_text("some")
        self.simulate()
        self.assertEqual(sorted(os.listdir(self.out)),
                         sorted([LEDGER, *OUTPUTS, "fleet.csv", "notes.txt"]))

    def test_a_copy_of_a_runs_folder_is_a_runs_folder(self):
        self.simulate("--out", "first")
        shutil.copytree(self.folder / "first", self.out, copy_function=shutil.copy)
        self.simulate("--first", 1)
        self.assertEqual(self.summary()["requests"], 1)

    def test_the_files_of_a_release_without_a_ledger_are_known(self):
        self.simulate("--geojson")
        for name in LEDGER, "boardings.csv", "hexagons.geojson":
            (self.out / name).unlink()
        written = (self.out / "summary.json").stat().st_mtime
        os.utime(self.out / "vehicles.csv", (written + 3600,) * 2)
        self.assert_refused("vehicles.csv: is not as an earlier run left it")
        os.utime(self.out / "vehicles.csv", (written,) * 2)
        self.simulate()
        self.assertEqual(self.names(), OUTPUTS)

    def test_a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask(self):
        self.simulate(preexec_fn=lambda: os.umask(0o027))
        (self.out / "trips.csv").chmod(0o600)
        (self.out / "legs.csv").chmod(0o664)
        self.simulate(preexec_fn=lambda: os.umask(0o022))
        self.assertEqual([(self.out / f"{name}.csv").stat().st_mode & 0o777
                          for name in ("trips", "legs", "vehicles")], [0o600, 0o664, 0o640])


class CacheTest(SimTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "village.ch"
        self.assertIn("no cache yet", self.simulate("--cache", self.cache).stderr)
        self.decisions = self.text("decisions.csv")

    def test_is_loaded_and_left_alone(self):
        before = self.cache.stat()
        self.assertEqual(self.simulate("--cache", self.cache).stderr, "")
        self.assertEqual(self.text("decisions.csv"), self.decisions)
        after = self.cache.stat()
        self.assertEqual((after.st_ino, after.st_mtime_ns), (before.st_ino, before.st_mtime_ns))

    def test_is_rebuilt_when_the_network_changes(self):
        self.write("edges.csv", [*EDGES, ["a", "b", 70, "", 1000]])
        self.assertIn("building the cache anew", self.simulate("--cache", self.cache).stderr)
        self.assertEqual(self.table("decisions.csv")[0]["pickup_time"], "130.0")
        self.assertEqual(self.simulate("--cache", self.cache).stderr, "")

    def test_is_rebuilt_when_damaged(self):
        whole = self.cache.read_bytes()
        flipped = whole[:-20] + bytes([whole[-20] ^ 1]) + whole[-19:]
        for damaged in flipped, whole[:-1], whole[:20], whole[:3], b"":
            self.cache.write_bytes(damaged)
            self.assertIn("building the cache anew", self.simulate("--cache", self.cache).stderr)
            self.assertEqual(self.cache.read_bytes(), whole)
            self.assertEqual(self.text("decisions.csv"), self.decisions)

    def test_other_files_are_never_replaced(self):
        for text in "K!", "A thesis, of which this is the only copy.\n" * 9:
            self.cache.write_text(text)
            self.assert_refused("is not a stored hierarchy", "--cache", self.cache)
        self.assert_refused("would overwrite the input", "--cache", "nodes.csv")
        self.assert_refused("both an output and the cache", "--cache", "out/trips.csv")
        self.assert_refused("not a regular file", "--cache", "out")

    def test_a_cache_that_cannot_be_saved_is_an_error(self):
        result = self.attempt("--cache", "nowhere/village.ch")
        self.assertEqual(result.returncode, 1)
        self.assertIn("nowhere/village.ch", result.stderr.splitlines()[-1])
