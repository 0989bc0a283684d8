"""Finds a Python that has the package which a converter needs.

The first python3 on the PATH (from pyenv, conda or a virtual environment) often cannot see the
packages that the system installed for its own.
"""
from __future__ import annotations

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .values import Refusal

DEBIAN_PACKAGES = {"osmium": "python3-pyosmium", "pyproj": "python3-pyproj"}

# With -c, Python also looks in the current folder, which it does not when it runs a script.
NOT_HERE = "import sys; sys.path = list(filter(None, sys.path)); "
# The other Python is told where this package lies, and sees nothing else from beside it.
RESTART = NOT_HERE + ("sys.path.insert(0, sys.argv.pop(1)); import karri_import; del sys.path[0]; "
                      "from karri_import.cli import main; sys.exit(main())")


def require(module: str) -> None:
    """Returns if `module` can be imported, or else starts afresh in a Python where it can."""
    try:
        importlib.import_module(module)
    except ImportError as error:
        for python in _interpreters():
            if _can_import(python, module):
                os.execv(python, [python, "-B", "-c", RESTART, str(Path(__file__).parents[1]),
                                  *sys.argv[1:]])
        raise Refusal(f"this converter needs the Python package {module}: install it with "
                      f"'apt install {DEBIAN_PACKAGES[module]}' or 'pip install {module}' "
                      f"({error})") from error


def _interpreters() -> list[str]:
    folders = [folder for folder in [*os.get_exec_path(), "/usr/bin"] if os.path.isabs(folder)]
    found = (shutil.which("python3", path=folder) for folder in folders)
    return list(dict.fromkeys(filter(None, found)))


def _can_import(python: str, module: str) -> bool:
    probe = [python, "-B", "-c", f"{NOT_HERE}import {module}"]
    return subprocess.run(probe, capture_output=True).returncode == 0
