"""Dotted names of earlier releases whose code has moved. Each is looked up when it is first used."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

HOMES = {
    "wli.arrays": ("base.arrays", "base.checks", "record.samples"),
    "wli.errors": ("base.errors",),
    "wli.grid": ("record.grid",),
    "wli.io.dates": ("record.dates",),
    "wli.periodogram": ("lines.periodogram",),
    "wli.planar": ("lines.planar",),
    "wli.priors": ("weights.bands", "weights.decay", "designs.decay"),
    "wli.threads": ("base.threads",),
    "wli.ui.board.hand": ("ui.board.dragging",),
    "wli.ui.charts": ("figures.chart",),
    "wli.ui.text": ("figures.names",),
    "wli.ui.theme": ("figures.theme",),
    "wli.weighting": ("weights.matrices",),
    "wli.weights.adaptive": ("designs.adaptive",),
    "wli.weights.certified": ("designs.certified",),
    "wli.weights.designs": ("designs.named",),
    "wli.weights.diagonal": ("designs.diagonal",),
}
"""For each old module, the modules of `wli` that now hold its names."""


def forwarding(module: str) -> Callable[[str], Any]:
    """A module's `__getattr__`. It finds names that have moved, and submodules that were not imported by name."""

    def look_up(name: str) -> Any:
        if name.isidentifier() and not name.startswith("__"):
            if hasattr(sys.modules[module], "__path__") and find_spec(f"{module}.{name}"):
                return import_module(f"{module}.{name}")
            for home in HOMES.get(module, ()):
                if name in (names := vars(import_module(f"wli.{home}"))):
                    return names[name]
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return look_up


class _Importer:
    """Python asks it last, so it answers only for modules that have no file."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in HOMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in HOMES[module.__name__]:
            names = vars(import_module(f"wli.{home}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})


sys.meta_path.append(_Importer())
