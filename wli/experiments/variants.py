"""The methods of a sweep that have no name: a user's own design, or a named one on another lifting or strength."""

import hashlib
import pickle
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice
from wli.base.errors import DesignError, InputError
from wli.designs.choice import checked_strength, design_of, name_of, task_for
from wli.designs.task import Design
from wli.experiments.standard import named_methods
from wli.lifting import Lifting, as_lifting
from wli.trials.method import Method
from wli.weights.matrices import Weights, require_fit

SETTINGS = ("weights", "lifting", "strength")


def digest_of(settings: str, content: bytes) -> str:
    return hashlib.sha256(settings.encode() + content).hexdigest()[:20]


@dataclass(frozen=True)
class Variant:
    """`complete` with these settings. Within one sweep the label tells variants apart."""

    label: str
    weights: Any = field(compare=False)
    lifting: str | Lifting = field(compare=False)
    strength: float = field(compare=False)

    @cached_property
    def _design(self) -> Any:
        """The design to run. A function from another process must first show that it gives the same weights here."""
        if not isinstance(self.weights, bytes):
            return self.weights
        advice = "Pass jobs=1, or define it and its helpers in plain functions, with imports outside them."
        try:
            function, samples, expected = pickle.loads(self.weights)
        except Exception as error:
            raise DesignError(f"A worker cannot load it ({error}). {advice}") from error
        if not _agree(self._weights_for(function, samples), expected):
            raise DesignError(f"It gives other weights in a worker, which sees another version of something. {advice}")
        return function

    def _weights_for(self, function: Any, samples: Array, strength: float = 1.0) -> Weights:
        return design_of(function, task_for(function, samples, self.lifting), strength).weights

    def on(self, samples: Array) -> tuple[Method, Design | None, str]:
        """The method for these samples, any weights that replace its own, and a digest of all that decides the answer.

        A function is run, and known by the weights that it returns. Its text could not tell whether a global,
        a helper or a file that it reads has changed.
        """
        lifting, weights, strength = as_lifting(self.lifting, samples.shape), self._design, self.strength
        if not isinstance(weights, str):
            weights, strength = self._weights_for(weights, samples, strength), 1.0
        content = weights.encode() if isinstance(weights, str) else weights.left.tobytes() + weights.right.tobytes()
        digest = digest_of(f"{lifting} {strength}", samples.tobytes() + content)
        method = Method(strength=strength, lifting=lifting.structure, pencil=lifting.pencil[0])
        return (
            (replace(method, design=weights), None, digest)
            if isinstance(weights, str)
            else (method, Design(lifting, weights), digest)
        )

    def require_size(self, size: int) -> None:
        lifting = as_lifting(self.lifting, (size,))
        if isinstance(self.weights, Weights):
            require_fit(self.weights, lifting)

    def packed(self, samples: Array) -> "Variant | None":
        """For other processes, with its weights for `samples` as a check. None if it gives others each time.

        The user's own modules go along as they are in memory, since their files may differ.
        """
        if not callable(self.weights):
            return self
        import cloudpickle

        try:
            expected, again = (self._weights_for(self.weights, samples) for _ in range(2))
        except DesignError as error:
            raise DesignError(f"Method {self.label!r}: {error}") from error.__cause__
        if not _agree(expected, again):
            return None
        registered = cloudpickle.list_registry_pickle_by_value()
        modules = [module for name, module in _own_modules().items() if name not in registered]
        try:
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            return replace(self, weights=cloudpickle.dumps((self.weights, samples, expected)))
        except Exception as error:
            raise InputError(f"Method {self.label!r} cannot be sent to a worker ({error}). Pass jobs=1.") from error
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)


def _agree(first: Weights, second: Weights) -> bool:
    pairs = (first.left, second.left), (first.right, second.right)
    return all(a.shape == b.shape and np.allclose(a, b, rtol=1e-4, atol=1e-6 * np.abs(a).max()) for a, b in pairs)


def _own_modules() -> dict[str, ModuleType]:
    """The user's own modules, which are those that are neither Python's, nor installed, nor wli."""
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


def _method(label: str, given: Any, lifting: Any, strength: Any) -> Method | Variant:
    """The method itself if it has a name, so that its results are those of the command."""
    settings, named = {"weights": "uniform", "lifting": lifting, "strength": strength}, named_methods()
    if isinstance(given, Mapping) and (odd := given.keys() - settings.keys()):
        raise InputError(f"A method takes the settings {', '.join(SETTINGS)}, and not {odd.pop()!r:.40}.")
    if isinstance(given, str) and not named[as_choice(given, "A method", named)].is_programme:
        return named[given]
    weights, lifting, strength = (settings | dict(given if isinstance(given, Mapping) else {"weights": given})).values()
    if isinstance(weights, str) and weights in named and named[weights].design != weights:
        if isinstance(given, Mapping) and "lifting" in given:
            raise InputError(f"{weights!r} already names its lifting. Leave out its suffix or the lifting.")
        weights, lifting = named[weights].design, named[weights].lifting
    strength = checked_strength(weights, strength)
    if isinstance(weights, str) and (method := Method(weights, strength, lifting)) in named.values():
        return method
    return Variant(label, weights, lifting, strength)


def labelled(methods: Any, lifting: Any, strength: Any) -> dict[str, Method | Variant]:
    """What `wli.sweep` takes as its methods, by label."""
    if isinstance(methods, Mapping) and "weights" in methods and methods.keys() <= {*SETTINGS}:
        methods = [methods]
    if not isinstance(methods, Mapping):
        listed = list(methods) if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
        methods = {}
        for given in listed:
            label = name_of(given.get("weights", "uniform") if isinstance(given, Mapping) else given)
            if methods.setdefault(label, given) is not given and not isinstance(given, str):
                raise InputError(f"Two methods are called {label!r}. Pass a dictionary that gives each its own label.")
    found = {}
    for label, given in methods.items():
        try:
            found[str(label)] = _method(str(label), given, lifting, strength)
        except InputError as error:
            raise InputError(f"Method {label!r:.60}: {error}") from None
    return found
