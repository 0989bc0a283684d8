"""Opens a file that may be compressed. Its first bytes tell how, and its name plays no part."""
from __future__ import annotations

import bz2
import gzip
import shutil
import subprocess
import zlib
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Iterator, cast

from .values import Refusal

GZIP, BZIP2, LZ4 = b"\x1f\x8b", b"BZh", b"\x04\x22\x4d\x18"
ZSTANDARD = b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"  # the second starts what pzstd writes


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """Damage that shows while the block reads is refused too."""
    with open(path, "rb") as file:
        start = file.peek(4)
        if start.startswith(LZ4):
            raise Refusal(f"{path}: is compressed with LZ4; unpack it first, with 'lz4 -d'")
        if start.startswith(ZSTANDARD):
            with _zstandard(path, file) as unpacked:
                yield unpacked
        elif start.startswith((GZIP, BZIP2)):
            try:
                yield cast(IO[bytes], gzip.open(file) if start.startswith(GZIP) else bz2.open(file))
            except (EOFError, OSError, zlib.error) as error:
                raise _damaged(path, error) from error
        else:
            yield file


def _damaged(path: Path, cause: object) -> Refusal:
    return Refusal(f"{path}: is cut off or damaged ({cause})")


@contextmanager
def _zstandard(path: Path, file: IO[bytes]) -> Iterator[IO[bytes]]:
    try:
        import zstandard
    except ImportError:
        with _zstd_command(path) as unpacked:
            yield unpacked
        return
    try:
        yield zstandard.ZstdDecompressor().stream_reader(file, read_across_frames=True)
    except zstandard.ZstdError as error:
        raise _damaged(path, error) from error


@contextmanager
def _zstd_command(path: Path) -> Iterator[IO[bytes]]:
    command = shutil.which("zstd")
    if not command:
        raise Refusal(f"{path}: is compressed with Zstandard, which needs the command zstd or the "
                      "Python package zstandard: 'apt install zstd' or 'pip install zstandard'")
    with subprocess.Popen([command, "-dcf", path.absolute()],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as zstd:
        assert zstd.stdout
        yield zstd.stdout
        if zstd.wait():
            raise _damaged(path, f"zstd ended with status {zstd.returncode}")
