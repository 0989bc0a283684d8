"""Builds the Python distribution: make compiles the library and karri-sim, and they go inside."""

import os
import pathlib
import re
import shutil
import subprocess
from typing import Any

import setuptools
from setuptools.command.build_ext import build_ext
from setuptools.command.install_scripts import install_scripts

# Apart from make's own build/, so that the flags of one never reach the other.
BUILD_BASE = "build/python"
NATIVE = pathlib.Path(BUILD_BASE, "native")
LIBRARY_NAMES = "libkarri.so.1", "libkarri.1.dylib", "libkarri-1.dll"


def version() -> str:
    header = pathlib.Path("include/karri/karri.h").read_text(encoding="utf-8")
    return str(re.findall(r'#define KARRI_VERSION "(.*)"', header)[0])


def make() -> None:
    program = os.environ.get("MAKE") or shutil.which("gmake") or shutil.which("make")
    if program is None:
        raise SystemExit("libkarri needs GNU make and a C11 compiler to build, and found no make")
    jobs = [] if "-j" in os.environ.get("MAKEFLAGS", "") else [f"-j{os.cpu_count() or 1}"]
    # CFLAGS may add to the optimisation or override it, but not drop it unawares.
    flags = "CFLAGS=-O2 " + os.environ.get("CFLAGS", "")
    subprocess.run([program, *jobs, f"BUILD={NATIVE.as_posix()}", flags, "all"], check=True)


class Distribution(setuptools.Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        """The library is no extension module, but ties the wheel to a platform just as one."""
        return True

    def has_scripts(self) -> bool:
        """Without this, an editable install would leave karri-sim out."""
        return True


class BuildLibrary(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        make()
        library = next(NATIVE / name for name in LIBRARY_NAMES if (NATIVE / name).exists())
        package = pathlib.Path(self.build_lib, "karri")
        if self.inplace or getattr(self, "editable_mode", False):
            package = pathlib.Path("build")  # where the binding of a checkout looks
            (package / library.name).unlink(missing_ok=True)  # may be make's link to its own
        package.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, package)


class InstallSimulator(install_scripts):  # type: ignore[misc]
    """karri-sim is installed as the program that it is, with no Python in front of it."""

    def run(self) -> None:
        super().run()
        self.mkpath(self.install_dir)
        for program in NATIVE / "karri-sim", NATIVE / "karri-sim.exe":
            if program.exists():
                self.outfiles.append(shutil.copy(program, self.install_dir))


# From setuptools itself since 70.1, and from the package wheel before.
commands: Any = setuptools.Distribution()
bdist_wheel: Any = commands.get_command_class("bdist_wheel")


class AnyPythonWheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """For any Python 3: through ctypes, the library needs no Python ABI."""
        return "py3", "none", super().get_tag()[2]


setuptools.setup(
    name="libkarri",
    version=version(),
    description="Exact dispatch of shared rides with meeting points",
    long_description=pathlib.Path("README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    license="MIT",
    python_requires=">=3.9",
    install_requires=["numpy>=1.24"],
    extras_require={"importers": ["fiona>=1.9", "osmium>=3.6", "pandas>=1.5", "pyarrow", "pyproj",
                                  "scipy", "shapely", "tzdata", "zstandard"],
                    "pandas": ["pandas"]},
    packages=["karri", "karri_import"],
    package_dir={"karri": "examples/python/karri", "karri_import": "examples/import/karri_import"},
    package_data={"karri": ["py.typed"]},
    scripts=[],
    entry_points={"console_scripts": ["karri-import = karri_import.cli:main"]},
    distclass=Distribution,
    cmdclass={"build_ext": BuildLibrary, "install_scripts": InstallSimulator,
              "bdist_wheel": AnyPythonWheel},
    options={"build": {"build_base": BUILD_BASE}},
)
