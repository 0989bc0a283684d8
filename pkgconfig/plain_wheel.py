"""A bdist_wheel command for a setuptools before 70.1 that lacks the package wheel.

That is what a new virtual environment of Python 3.9 to 3.11 holds, so without this file it could
not install libkarri offline. It does only what this distribution needs.
"""

import base64
import hashlib
import pathlib
import shutil
import sysconfig
import tempfile
import zipfile
from typing import Optional

import setuptools

TAG = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")


class PlainWheel(setuptools.Command):  # type: ignore[misc]
    command_name = "bdist_wheel"
    description = "write a wheel"
    user_options = [("dist-dir=", "d", "where to write it")]

    def initialize_options(self) -> None:
        self.dist_dir: Optional[str] = None

    def finalize_options(self) -> None:
        self.set_undefined_options("bdist", ("dist_dir", "dist_dir"))

    def egg2dist(self, egg_info: str, dist_info: str) -> None:
        """Writes a wheel's metadata from an egg's. setuptools calls it by this name."""
        source, target = pathlib.Path(egg_info), pathlib.Path(dist_info)
        target.mkdir(parents=True, exist_ok=True)
        shutil.copy(source / "entry_points.txt", target)
        shutil.copy("LICENSE", target)
        head, _, body = (source / "PKG-INFO").read_text("utf-8").partition("\n\n")
        if "\nRequires-Dist:" not in head:
            head += "".join(f"\nRequires-Dist: {line}" for line in self._requirements())
        (target / "METADATA").write_text(f"{head}\n\n{body}", "utf-8")
        (target / "WHEEL").write_text(
            f"Wheel-Version: 1.0\nGenerator: libkarri\nRoot-Is-Purelib: false\nTag: {TAG}\n")

    def _requirements(self) -> list[str]:
        """Those of the extras. setuptools keys them as "extra", or as "extra:condition"."""
        lines = []
        for key, packages in self.distribution.extras_require.items():
            extra, _, condition = key.partition(":")
            marker = f"({condition}) and " * bool(condition) + f"extra == '{extra}'"
            lines += [f"{package}; {marker}" for package in packages]
        return lines

    def run(self) -> None:
        name = self.distribution.get_fullname()
        with tempfile.TemporaryDirectory() as folder:
            root = pathlib.Path(folder)
            self.run_command("build")
            self.run_command("egg_info")
            self._install("install_lib", root, compile=False)
            self._install("install_scripts", root / f"{name}.data" / "scripts", no_ep=True)
            dist_info = root / f"{name}.dist-info"
            self.egg2dist(self.get_finalized_command("egg_info").egg_info, str(dist_info))
            _write_record(root, dist_info / "RECORD")
            self.mkpath(self.dist_dir)
            _write_zip(root, pathlib.Path(str(self.dist_dir), f"{name}-{TAG}.whl"))

    def _install(self, command: str, folder: pathlib.Path, **options: bool) -> None:
        self.reinitialize_command(command, install_dir=str(folder), **options)
        self.run_command(command)


def _files(root: pathlib.Path) -> dict[str, pathlib.Path]:
    return {path.relative_to(root).as_posix(): path
            for path in sorted(root.rglob("*")) if path.is_file()}


def _write_record(root: pathlib.Path, record: pathlib.Path) -> None:
    lines = []
    for name, path in _files(root).items():
        data = path.read_bytes()
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        lines.append(f"{name},sha256={digest},{len(data)}\n")
    record.write_text("".join(lines) + f"{record.relative_to(root).as_posix()},,\n")


def _write_zip(root: pathlib.Path, wheel: pathlib.Path) -> None:
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, path in _files(root).items():
            archive.write(path, name)
