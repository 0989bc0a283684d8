"""Writes a command's files, all or none, and loses none that an import did not write.

The folder's RECORD has a checksum of each file that an import wrote there. A file that does not
match it is the user's own, or has been edited.
"""
from __future__ import annotations

import csv
import hashlib
import itertools
import json
import os
import shutil
import stat
import tempfile
from pathlib import Path
from typing import Mapping, NamedTuple, Sequence

import numpy as np
import pandas as pd

from .account import Account, progress
from .arrays import Array
from .values import Refusal

RECORD = ".karri-import.json"
NETWORK = "network"  # the author of every import that writes one, whichever the command
# What karri-sim or a user would take for a part of the network beside it.
COMPANIONS = "vehicles.csv breaks.csv requests.csv edge-times.csv access.txt credit.txt".split()
ROWS_AT_ONCE = 20_000


class Output(NamedTuple):
    """`files` are tables or texts, by name. A column of floats is written to a tenth, or to seven
    places if its name ends in lat or lon, and NaN as a blank. `inputs` are the files that were read
    and that the command line does not name, such as those within a folder."""
    files: Mapping[str, pd.DataFrame | str]
    account: Account
    inputs: Sequence[Path] = ()

    def write(self, folder: Path, command: str, given: Sequence[Path]) -> list[str]:
        """Returns the lines that say what was done."""
        inputs = [*self.inputs, *given]
        for target in (folder / name for name in self.files):
            if target.is_dir():
                raise Refusal(f"{target}: is a folder, where a file is to go")
            if _is_among(target, inputs):
                raise Refusal(f"{target}: is an input and would be overwritten; choose another "
                              "OUT_DIR")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".karri-import-", dir=folder) as scratch:
                for name, content in self.files.items():
                    _write_file(Path(scratch, name), content)
                author = NETWORK if "nodes.csv" in self.files else command
                lines = _move_in(Path(scratch), list(self.files), folder, author, inputs)
        except OSError as error:
            raise Refusal(f"{folder}: cannot write to this folder: {error.strerror}") from error
        return [*lines, f"Wrote {', '.join(self.files)} to {folder}"]


def _is_among(path: Path, others: Sequence[Path]) -> bool:
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def _move_in(scratch: Path, names: list[str], folder: Path, author: str,
             inputs: Sequence[Path]) -> list[str]:
    """Puts the new files in place, and removes those that are left of the author's last run."""
    earlier = _earlier_files(folder)
    stale = [name for name, (by, _) in earlier.items()
             if by == author and name not in names and not _is_among(folder / name, inputs)]
    record = {name: entry for name, entry in earlier.items() if name not in stale}
    record.update((name, [author, _checksum(scratch / name)]) for name in names)
    _write_file(scratch / RECORD, json.dumps(record, indent=1) + "\n")
    lines = []
    for name in names:
        target = folder / name
        if target.exists():
            _copy_permissions(target, scratch / name)
        if os.path.lexists(target) and name not in earlier:
            spares = (folder / f"{name}.~{number}~" for number in itertools.count(1))
            spare = target.rename(next(path for path in spares if not os.path.lexists(path)))
            lines.append(f"{name} was not as an import left it, and is kept as {spare.name}")
        os.replace(scratch / name, target)
    for name in stale:
        (folder / name).unlink()
    os.replace(scratch / RECORD, folder / RECORD)
    if stale:
        lines.append(f"Removed, as left from an earlier import: {', '.join(stale)}")
    others = [name for name in COMPANIONS if name not in names and (folder / name).exists()]
    if others and author == NETWORK:
        lines.append(f"Already there, and not from this import: {', '.join(others)}")
    return lines


def _earlier_files(folder: Path) -> dict[str, list[str]]:
    """The author and checksum of each file that is as an import left it."""
    try:
        record = dict(json.loads((folder / RECORD).read_bytes()))
        return {path.name: record[path.name] for path in sorted(folder.iterdir())
                if path.name in record and path.is_file() and not path.is_symlink()
                and record[path.name][1:] == [_checksum(path)]}
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def _checksum(path: Path) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def _copy_permissions(old: Path, new: Path) -> None:
    """The new file is open to no one whom the old one kept out."""
    shutil.copystat(old, new)  # with its access control list
    os.utime(new)
    if old.stat().st_gid != new.stat().st_gid:
        try:
            os.chown(new, -1, old.stat().st_gid)
        except PermissionError:
            new.chmod(old.stat().st_mode & ~stat.S_IRWXG)


def _write_file(path: Path, content: pd.DataFrame | str) -> None:
    with open(path, "w", encoding="utf-8", errors="surrogateescape", newline="") as file:
        if isinstance(content, str):
            file.write(content)
        else:
            writer = csv.writer(file, lineterminator="\n")  # twice as fast as pandas's to_csv
            writer.writerow(content.columns)
            for start in range(0, len(content), ROWS_AT_ONCE):
                progress(f"Writing {path.name}: row {start:,} of {len(content):,}")
                rows = content.iloc[start:start + ROWS_AT_ONCE]
                writer.writerows(zip(*(_cells(rows[name]).tolist() for name in rows)))
        file.flush()
        os.fsync(file.fileno())


def _cells(column: pd.Series) -> Array:
    """Formats each distinct number once, which is several times as fast as pandas's own way."""
    if column.dtype.kind in "bi":
        return np.asarray(column, np.int64)
    if column.dtype.kind != "f":
        return np.asarray(column.to_numpy(object, na_value=""))
    places = 7 if column.name.endswith(("lat", "lon")) else 1
    codes, numbers = pd.factorize(column.round(places) + 0.0)  # the sum makes 0 of -0
    texts = np.array([*map(f"%.{places}f".__mod__, numbers.tolist()), ""], object)
    return np.asarray(texts[codes])
