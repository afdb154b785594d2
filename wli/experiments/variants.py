"""The methods of a sweep that have no name: a user's own design, or a named one on another lifting or strength."""

import hashlib
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import ModuleType
from typing import Any

from wli.base.arrays import Array
from wli.base.errors import InputError
from wli.designs.choice import checked_strength, name_of, weights_of
from wli.experiments.methods import DOUBLE, METHODS, RIVALS, parts
from wli.lifting import Lifting, as_lifting
from wli.weights.matrices import Weights, require_fit

SETTINGS = ("weights", "lifting", "strength")


@dataclass(frozen=True)
class Variant:
    """`complete` with these settings. Within one sweep the label tells variants apart."""

    label: str
    weights: Any = field(compare=False)
    lifting: str | Lifting = field(compare=False)
    strength: float = field(compare=False)
    known: Mapping[str, float] = field(default_factory=dict, compare=False)
    """Errors of earlier solves, by their digests."""

    def on(self, samples: Array) -> tuple[dict[str, Any], str]:
        """The arguments of `complete` for these samples, and a digest of all that decides its answer.

        A function is run, and known by the weights that it returns. Its text could not tell whether a global,
        a helper or a file that it reads has changed.
        """
        lifting, weights, strength = as_lifting(self.lifting, samples.shape), self.weights, self.strength
        if isinstance(weights, bytes):
            import cloudpickle

            weights = cloudpickle.loads(weights)
        if not isinstance(weights, str):
            weights, strength = weights_of(weights, lifting, samples, strength), 1.0
        content = weights.encode() if isinstance(weights, str) else weights.left.tobytes() + weights.right.tobytes()
        digest = hashlib.sha256(f"{lifting} {strength}".encode() + samples.tobytes() + content).hexdigest()[:20]
        return {"weights": weights, "lifting": lifting, "strength": strength}, digest

    def require_size(self, size: int) -> None:
        lifting = as_lifting(self.lifting, (size,))
        if isinstance(self.weights, Weights):
            require_fit(self.weights, lifting)

    def packed(self) -> "Variant":
        """For other processes. The user's own modules go along as they are in memory, since their files may differ."""
        if not callable(self.weights):
            return self
        import cloudpickle

        registered = cloudpickle.list_registry_pickle_by_value()
        modules = [module for name, module in _own_modules().items() if name not in registered]
        try:
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            return replace(self, weights=cloudpickle.dumps(self.weights))
        except Exception as error:
            raise InputError(f"Method {self.label!r} cannot be sent to a worker ({error}). Pass jobs=1.") from error
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)


def _own_modules() -> dict[str, ModuleType]:
    """Those that are neither Python's, nor installed, nor wli."""
    return {
        name: module
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType)
        and vars(module).get("__name__") == name
        and name.partition(".")[0] != "wli"
        and (file := vars(module).get("__file__") or "").endswith(".py")
        and not file.startswith(sysconfig.get_path("stdlib"))
        and {"site-packages", "dist-packages"}.isdisjoint(Path(file).parts)
    }


def _method(label: str, given: Any, lifting: Any, strength: Any) -> str | Variant:
    """The plain name of a method if it has one, so that its results are those of the command."""
    settings = {"weights": "uniform", "lifting": lifting, "strength": strength}
    if isinstance(given, Mapping) and (odd := given.keys() - settings.keys()):
        raise InputError(f"A method takes the settings {', '.join(SETTINGS)}, and not {odd.pop()!r:.40}.")
    if isinstance(given, str) and (given in RIVALS or given not in METHODS):
        return given
    weights, lifting, strength = (settings | dict(given if isinstance(given, Mapping) else {"weights": given})).values()
    if isinstance(weights, str) and weights.endswith(DOUBLE):
        weights, lifting = parts(weights)
    strength = checked_strength(weights, strength)
    if isinstance(weights, str) and strength == 1 and lifting in ("hankel", "double-hankel"):
        return weights + DOUBLE * (lifting == "double-hankel")
    return Variant(label, weights, lifting, strength)


def labelled(methods: Any, lifting: Any, strength: Any) -> dict[str, str | Variant]:
    """What `wli.sweep` takes as its methods, by label."""
    if not isinstance(methods, Mapping):
        listed = list(methods) if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
        methods = {}
        for given in listed:
            label = name_of(given.get("weights", "uniform") if isinstance(given, Mapping) else given)
            if methods.setdefault(label, given) != given:
                raise InputError(f"Two methods are called {label!r}. Pass a dictionary that gives each its own label.")
    found = {}
    for label, given in methods.items():
        try:
            found[str(label)] = _method(str(label), given, lifting, strength)
        except InputError as error:
            raise InputError(f"Method {label!r:.60}: {error}") from None
    return found
