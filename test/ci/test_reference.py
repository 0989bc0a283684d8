""".ci/reference.py leaves nothing of the public headers out, and links to nothing that is not."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
HEADERS = sorted(ROOT.glob("include/karri/*.h"))


def generate(*headers):
    return subprocess.run([sys.executable, ROOT / ".ci" / "reference.py", *headers],
                          capture_output=True, text=True)


def generate_from(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "small.h").write_text(text)
        return generate(Path(folder, "small.h"))


class ReferenceTest(unittest.TestCase):
    def test_every_name_has_an_anchor_and_every_link_a_target(self):
        page = generate(*HEADERS).stdout
        code = re.sub(r"/\*.*?\*/", "", "".join(map(Path.read_text, HEADERS)), flags=re.S)
        constants = set(re.findall(r"\bKARRI_(?!API|BUILDING|\w+_H\b)\w+", code))
        anchors = re.findall(r'<a id="(.*?)">', page)
        self.assertCountEqual(anchors, {*re.findall(r"\bkarri_\w+", code),
                                        *(f"constant-{name.lower()}" for name in constants)})
        self.assertLessEqual(set(re.findall(r"`\]\(#(.*?)\)", page)), set(anchors))

    def test_every_word_of_a_comment_is_kept(self):
        page = set(re.findall(r"\w+", generate(*HEADERS).stdout))
        comments = re.findall(r"/\*.*?\*/", "".join(map(Path.read_text, HEADERS)), re.S)
        self.assertEqual(set(re.findall(r"\w+", " ".join(comments))) - page, set())

    def test_a_call_with_its_statuses(self):
        page = generate_from(
            "/* Small. */\n\n/* Runs; see karri_run(). Sets *out.\n"
            " *   KARRI_ERR_STATE  it runs\n *                    already */\n"
            "KARRI_API int karri_run(int *out,\n                        int how);\n").stdout
        self.assertIn("### `karri_run`\n\n```c\nint karri_run(int *out,\n              int how);\n"
                      "```\n\nRuns; see [`karri_run`](#karri_run). Sets `*out`.\n\n"
                      "Errors:\n\n- `KARRI_ERR_STATE`: it runs already\n", page)

    def test_what_it_cannot_place_is_refused(self):
        for text, words in [("extern int karri_count;\n", "cannot read the declaration at: extern"),
                            ("/* Astray. */\n\n#define KARRI_ONE 1\n", "belongs to nothing"),
                            ("/* Runs. KARRI_ERR_STATE  no */\n#define KARRI_ONE 1\n", "run into")]:
            result = generate_from(f"/* Small. */\n\n{text}")
            self.assertEqual(result.returncode, 1)
            self.assertIn(words, result.stderr)
