"""FleetPy's hook for modules outside its own tree. It imports this file if it can find it."""

from typing import Callable

Modules = dict[str, tuple[str, str]]  # by their names in a scenario: the module and the class


def add_fleet_control_modules() -> Modules:
    return {"KarriFleetControl": ("karri_fleetpy.control", "KarriFleetControl")}


def __getattr__(name: str) -> Callable[[], Modules]:
    """FleetPy asks for a dozen other kinds of module, of which there are none here."""
    if not name.startswith("add_"):
        raise AttributeError(name)
    return dict
