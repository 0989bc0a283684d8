"""The binding against the C headers: every constant, struct layout and function."""

import ctypes
import os
import pathlib
import re
import shlex
import subprocess
import tempfile
import unittest

import karri
from karri import constants, layout, library, records

ROOT = pathlib.Path(__file__).resolve().parents[2]
HEADERS = "".join(path.read_text() for path in sorted(ROOT.glob("include/karri/*.h")))
CODE = re.sub(r"/\*.*?\*/", "", HEADERS, flags=re.DOTALL)

C_TYPES = {ctypes.c_uint32: "uint32_t", ctypes.c_uint64: "uint64_t", ctypes.c_int64: "int64_t",
           ctypes.c_double: "double", ctypes.c_char_p: "const char *",
           ctypes.c_uint32 * karri.LOAD_KINDS: "uint32_t *"}


def evaluate(expressions):
    """What the C compiler makes of each integer expression."""
    lines = [f'printf("%lld\\n", (long long)({expression}));' for expression in expressions]
    source = "\n".join(["#include <karri/files.h>", "#include <karri/journeys.h>",
                        "#include <stdio.h>", "int main(void) {", *lines, "}"])
    with tempfile.TemporaryDirectory() as folder:
        program = os.path.join(folder, "values")
        compiler = shlex.split(os.environ.get("CC", "cc"))
        subprocess.run([*compiler, "-I", ROOT / "include", "-x", "c", "-", "-o", program],
                       input=source, text=True, check=True)
        return dict(zip(expressions, map(int, subprocess.check_output([program]).split())))


def c_name(record):
    return "karri" + re.sub("([A-Z])", r"_\1", record.__name__).lower()


RECORDS = [getattr(records, name) for name in records.__all__]
POINTERS = {(c_name(record), member.name): f"const {c_name(member.target.record)} *"
            for record in RECORDS for member in layout.layout(record).members if member.target}


def structs():
    """The binding's structs by their C names."""
    return {"karri_error": library.ErrorStruct,
            **{c_name(record): layout.layout(record).struct for record in RECORDS}}


class HeaderTest(unittest.TestCase):
    maxDiff = None

    def test_constants(self):
        names = set(re.findall(r"\bKARRI_\w+", CODE)) - {
            "KARRI_API", "KARRI_BUILDING_DLL", "KARRI_FILES_H", "KARRI_JOURNEYS_H",
            "KARRI_KARRI_H", "KARRI_VERSION"}
        ours = {"KARRI_" + name: value for name, value in vars(constants).items() if name.isupper()}
        self.assertEqual(ours, evaluate(sorted(names)))

    def test_structs_have_the_same_fields(self):
        bodies = dict(re.findall(r"struct (karri_\w+) \{(.*?)\}", CODE, flags=re.DOTALL))
        del bodies["karri_allocator"]  # Python always uses the C library's.
        theirs = {name: re.findall(r"(\w+)(?:\[\w+\])?[,;]", body) for name, body in bodies.items()}
        ours = {name: [field.rstrip("_") for field, _ in struct._fields_]
                for name, struct in structs().items()}
        self.assertEqual(ours, theirs)

    def test_structs_have_the_same_layout(self):
        ours = {}
        for name, struct in structs().items():
            ours[f"sizeof({name})"] = ctypes.sizeof(struct)
            for field, kind in struct._fields_:
                member = field.rstrip("_")
                ours[f"offsetof({name}, {member})"] = getattr(struct, field).offset
                c_type = POINTERS.get((name, field)) or C_TYPES.get(kind, "char *")
                ours[f"_Generic(({name}){{0}}.{member}, {c_type}: 1, default: 0)"] = 1
        self.assertEqual(ours, evaluate(list(ours)))

    def test_every_function_is_bound(self):
        package = pathlib.Path(karri.__file__).parent
        source = "".join(path.read_text() for path in package.glob("*.py"))
        functions = re.findall(r"KARRI_API [^;(#]*\bkarri_(\w+)\(", CODE)
        self.assertIn("insert_request", functions)
        self.assertEqual([name for name in functions if f'"{name}"' not in source], [])

    def test_defaults_and_version(self):
        self.assertEqual({**vars(karri.Options()), "max_walk": 1800 * karri.SECOND},
                         vars(karri.default_options()))
        self.assertIn(f'#define KARRI_VERSION "{karri.version()}"', CODE)
