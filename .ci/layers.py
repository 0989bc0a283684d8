"""Checks that the folders point one way, as docs/architecture.md draws them.

Usage: layers.py [CHECKOUT]

- A file of the library includes only its own layer and those below it.
- A method knows of no other, and only one file of lib/api/, the table of methods, knows of any.
- Formulas of the cost live in lib/plan/: no search, method or kernel reads a weight.
- Every public call is defined in lib/api/, and nowhere else.
- The examples include only the public headers and each other.

It prints each fault, and exits with 1 if there is any.
"""
from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top. Folders in one layer may use each other, but for the methods.
LAYERS = [["lib/api"], ["lib/store", "lib/io"], ["lib/batch"], ["lib/policy"],
          ["lib/methods", "lib/timetable"], ["lib/insert"], ["lib/fleet"], ["lib/plan"],
          ["lib/hierarchy"], ["lib/network"], ["lib/csv"], ["lib/base"], ["ch"], ["simd"],
          ["include"]]

COMMENT = re.compile(r'/\*.*?\*/|//[^\n]*|("(?:\\.|[^"\\\n])*")', re.S)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.M)
DECLARATION = re.compile(r"^KARRI_API [^;(]*\b(karri_\w+)\(", re.M)
DEFINITION = re.compile(r"^(?:\w[^;(){}\n]*)?\b(karri_\w+)\([^;{}]*\)\s*\{", re.M)
WEIGHT = re.compile(r"\bVEHICLE_WEIGHT\b|\bweights(?:\.|->)\w+")

# The code of each file, without its comments, by its path from the checkout.
Sources = dict[str, str]


def read_sources(root: Path) -> Sources:
    paths = [path for folder in ("include", "lib", "ch", "simd", "examples", "test", "bench")
             for path in sorted((root / folder).rglob("*.[ch]"))]
    return {path.relative_to(root).as_posix(): COMMENT.sub(r"\1", path.read_text(encoding="utf-8"))
            for path in paths}


def lies_in(path: str, *folders: str) -> bool:
    return any(path.startswith(f"{folder}/") for folder in folders)


def depth(path: str) -> int | None:
    return next((i for i, layer in enumerate(LAYERS) if lies_in(path, *layer)), None)


def method_of(path: str) -> str | None:
    return path.split("/")[2] if lies_in(path, "lib/methods") else None


def included_by(path: str, sources: Sources) -> Iterator[str]:
    """The project's files that a file includes, found where the compiler would look."""
    for name in INCLUDE.findall(sources[path]):
        places = [Path(os.path.normpath(Path(folder, name))).as_posix()
                  for folder in (os.path.dirname(path), "include", ".")]
        yield from [place for place in places if place in sources][:1]


def include_fault(path: str, header: str) -> str | None:
    if lies_in(path, "examples"):
        return None if lies_in(header, "examples", "include") else "is private"
    own, other = depth(path), depth(header)
    if own is None:
        return None
    if other is None or other < own:
        return "lies above it"
    if method_of(header) not in (None, method_of(path)) and not lies_in(path, "lib/api"):
        return "only the table of methods may know"
    return None


def include_faults(sources: Sources) -> Iterator[str]:
    tables = set()
    for path in sources:
        if lies_in(path, "lib") and depth(path) is None:
            yield f"{path}: lies in no layer"
        for header in included_by(path, sources):
            if fault := include_fault(path, header):
                yield f"{path}: includes {header}, which {fault}"
            if lies_in(path, "lib/api") and method_of(header):
                tables.add(path)
    if len(tables) > 1 or any(path.endswith(".h") for path in tables):
        yield f"{', '.join(sorted(tables))}: only one source of lib/api/ may include a method"


def formula_faults(sources: Sources) -> Iterator[str]:
    for path, code in sources.items():
        if lies_in(path, "lib/insert", "lib/methods", "simd") and (found := WEIGHT.search(code)):
            yield f"{path}: reads {found[0]}, but formulas of the cost belong in lib/plan/"


def call_faults(sources: Sources) -> Iterator[str]:
    public = {name for path, code in sources.items() if lies_in(path, "include")
              for name in DECLARATION.findall(code)}
    homes = {(name, path) for path, code in sources.items() if depth(path) is not None
             for name in DEFINITION.findall(code) if name in public}
    for name, path in sorted(homes):
        if not lies_in(path, "lib/api"):
            yield f"{path}: defines {name}, which belongs in lib/api/"
    for name in sorted(public - {name for name, _ in homes}):
        yield f"{name}: is not defined in lib/api/"
    if not public:
        yield "include/: declares no public call"


if __name__ == "__main__":
    checkout = read_sources(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
    faults = [*include_faults(checkout), *formula_faults(checkout), *call_faults(checkout)]
    sys.exit("\n".join(faults) if faults else 0)
