"""What the build hands to a host's tools, and how .ci/run counts its steps. Nothing is compiled."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **environment):
    """Without the variables of a make or a CI that runs these tests."""
    return subprocess.run(command, capture_output=True, text=True, check=True,
                          env={"PATH": os.environ["PATH"], **environment}).stdout


class BuildTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def fill_in(self, template, *variables):
        run("make", "-C", ROOT, f"--eval=filled: ; $(call put_filled,{template},{self.folder})",
            "filled", *variables)

    def test_cflags_reach_every_call_of_the_compiler(self):
        plan = run("make", "-n", "-C", ROOT, f"BUILD={self.folder}", "CC=cc", "CFLAGS=-m32")
        calls = [line for line in plan.splitlines() if line.startswith("cc ")]
        self.assertTrue(any(" -r " in call for call in calls))
        self.assertEqual([call for call in calls if "-m32" not in call], [])

    def test_pkg_config_moves_the_folders_under_the_prefix_and_no_others(self):
        self.fill_in("karri.pc", "PREFIX=/old place", "INCLUDEDIR=/srv/old place/headers")
        found = [run("pkg-config", "--define-variable=prefix=/new", f"--variable={name}", "karri",
                     PKG_CONFIG_LIBDIR=self.folder).strip() for name in ("libdir", "includedir")]
        self.assertEqual(found, ["/new/lib", "/srv/old place/headers"])

    def test_cmake_takes_the_versions_that_a_release_serves(self):
        self.fill_in("karri-config-version.cmake", "VERSION=1.4.0")
        (self.folder / "karri-config.cmake").touch()
        served = ["", "1", "1.4", "1.4.0 EXACT", "1.0...1.4", "1.0...<2", "0.9...3"]
        others = ["0.9", "1.5", "2", "1.3 EXACT", "1.0...<1.4", "1.0...1.3", "1.5...2"]
        script = self.folder / "find.cmake"
        script.write_text("".join(
            f'set(karri_DIR "{self.folder}")\nfind_package(karri {wanted} QUIET NO_DEFAULT_PATH)\n'
            f'if(karri_FOUND)\nmessage(STATUS "{wanted}")\nendif()\n'
            for wanted in served + others))
        self.assertEqual([line[3:] for line in run("cmake", "-P", script).splitlines()], served)

    def test_a_step_that_did_not_run_has_not_passed(self):
        self.assertEqual(run(ROOT / ".ci" / "run", "fleetpy", "readme").splitlines()[-2:],
                         ["NOT RUN: fleetpy", "steps: 1 passed, 0 failed, 1 not run"])
