"""The script as a process: how it finds its package, and where its account and its progress go."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

from harness import ImportTest, needs
from osm_towns import BLOCK, RING, document, elements

SOURCE = Path(__file__).resolve().parents[2] / "examples" / "import"


class LauncherTest(ImportTest):
    def launch(self, *command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
        town = self.write("town.osm", document(elements(BLOCK, [RING])))
        return subprocess.run([sys.executable, *command, "osm", town, self.out], text=True,
                              stdout=stdout, stderr=stderr,
                              env={"PATH": os.defpath, **environment})

    def hide(self, module):
        return str(self.write(f"hidden/{module}.py", f"raise ImportError(name='{module}')").parent)

    @needs("osmium")
    def test_an_installed_script_runs_through_a_link_and_without_pyproj(self):
        shutil.copytree(SOURCE / "karri_import", self.folder / "prefix/share/karri/karri_import")
        script = self.write("prefix/bin/karri-import", (SOURCE / "karri-import").read_bytes())
        (self.folder / "link").symlink_to(script)
        result = self.launch(self.folder / "link", PYTHONPATH=self.hide("pyproj"))
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(self.nodes(), ["1", "2", "3", "4"])

    @needs("osmium")
    def test_a_reader_of_the_account_may_have_gone(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        for unbuffered in "", "1":
            result = self.launch(SOURCE / "karri-import", stdout=writing,
                                 PYTHONUNBUFFERED=unbuffered)
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            self.assertEqual(self.nodes(), ["1", "2", "3", "4"])

    @needs("osmium")
    def test_an_account_that_cannot_be_printed_is_an_error(self):
        with open(self.write("read-only", "")) as unwritable:
            result = self.launch(SOURCE / "karri-import", stdout=unwritable)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"\Akarri-import: cannot print the account: .*\n\Z")

    @needs("osmium")
    def test_a_terminal_shows_the_steps_and_is_left_clean(self):
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.assertEqual(self.launch(SOURCE / "karri-import", stderr=terminal).returncode, 0)
        self.assertRegex(os.read(screen, 4096).decode(),
                         r"Reading the ways of town.osm.*Writing edges.csv.*\r\033\[K\Z")

    def test_a_missing_package_is_named(self):
        result = self.launch(SOURCE / "karri-import", PYTHONPATH=self.hide("osmium"))
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"\Akarri-import: .*lacks the package osmium.*\n\Z")
        self.assertFalse(self.out.exists())
