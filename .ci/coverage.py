"""Reads `llvm-cov export`, lists what never ran, and fails if that is too much.

usage: llvm-cov export ... | coverage.py FLOOR FOLDER...

FLOOR is the least share of the lines, in per cent, that must have run. Only the sources in the
FOLDERs count, which are relative to the working directory.
"""
import json
import os
import sys
from typing import Any

LISTED = 15  # of the files with the most lines that never ran


def main(floor: float, folders: list[str], data: Any) -> int:
    def counts(path: str) -> bool:
        return os.path.relpath(path).split(os.sep)[0] in folders

    files = {os.path.relpath(file["filename"]): file["summary"]["lines"]
             for file in data["files"] if counts(file["filename"])}
    missed = {name: int(lines["count"] - lines["covered"]) for name, lines in files.items()}
    for name in sorted(filter(missed.get, missed), key=lambda name: -missed[name])[:LISTED]:
        print(f"{name}: {missed[name]} lines never ran")

    # A header's function has a copy in each source that includes it, and one that runs is enough.
    calls: dict[tuple[str, int, str], int] = {}
    for function in data["functions"]:
        path, line = function["filenames"][0], function["regions"][0][0]
        if counts(path):
            place = os.path.relpath(path), line, function["name"].rpartition(":")[2]
            calls[place] = calls.get(place, 0) + function["count"]
    unused = sorted(place for place in calls if not calls[place])
    for path, line, name in unused:
        print(f"{path}:{line}: {name} is never called")

    total = sum(lines["count"] for lines in files.values())
    share = 100 * (total - sum(missed.values())) / max(total, 1)
    print(f"coverage: {share:.1f}% of {total:,} lines, where the floor is {floor:g}%; "
          f"{len(unused)} of {len(calls):,} functions are never called")
    return int(share < floor)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), sys.argv[2:], json.load(sys.stdin)["data"][0]))
