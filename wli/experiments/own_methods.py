"""What `wli.sweep` takes as its methods, each made into a `Method`."""

import pickle
import sys
import sysconfig
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_count
from wli.base.errors import DesignError, InputError
from wli.designs.choice import checked_price, checked_strength, design_of, name_of, task_for
from wli.designs.named import DesignKind
from wli.designs.task import Design
from wli.experiments.standard import OUTLIERS, named_methods
from wli.lifting import Lifting, as_lifting
from wli.trials.experiment import Experiment
from wli.trials.method import Method
from wli.trials.outcome import lifting_of
from wli.trials.rivals import RivalKind
from wli.weights.matrices import Weights, require_fit

SETTINGS = ("weights", "lifting", "strength", "outliers")


@dataclass(frozen=True)
class OwnMethod(Method):
    """The programme with a user's own weights. Its `design` is a random word, so no cache takes it for another."""

    name: str = ""
    weights: Any = field(default=None, compare=False)
    """As `complete` takes them, or a function that was `packed`."""

    @property
    def declared(self) -> DesignKind:
        return DesignKind(self.name, "", self._weigh)

    def _weigh(self, lifting: Lifting, experiment: Experiment) -> Design:
        weights = _unpacked(self.weights) if isinstance(self.weights, bytes) else self.weights
        return Design(lifting, _weights_from(weights, lifting, experiment.samples))


def _weights_from(choice: Any, lifting: Lifting, samples: Array) -> Weights:
    return design_of(choice, task_for(choice, samples, lifting)).weights


def packed(method: Method, experiment: Experiment) -> Method | None:
    """For other processes, with its weights for these samples as a check. None if it gives others each time.

    The user's own modules go along as they are in memory, since their files may differ.
    """
    if not (isinstance(method, OwnMethod) and callable(method.weights)):
        return method
    import cloudpickle

    call = method.weights, lifting_of(method, experiment), experiment.samples
    try:
        expected, again = (_weights_from(*call) for _ in range(2))
    except DesignError as error:
        raise DesignError(f"Method {method.label!r}: {error}") from error.__cause__
    if not _agree(expected, again):
        return None
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for name, module in _own_modules().items() if name not in registered]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return replace(method, weights=cloudpickle.dumps((call, expected)))
    except Exception as error:
        raise InputError(f"Method {method.label!r} cannot be sent to a worker ({error}). Pass jobs=1.") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


@lru_cache(maxsize=16)
def _unpacked(content: bytes) -> Any:
    """A function from another process must first show that it gives the same weights here."""
    advice = "Pass jobs=1, or define it and its helpers in plain functions, with imports outside them."
    try:
        call, expected = pickle.loads(content)
    except Exception as error:
        raise DesignError(f"A worker cannot load it ({error}). {advice}") from error
    if not _agree(_weights_from(*call), expected):
        raise DesignError(f"It gives other weights in a worker, which sees another version of something. {advice}")
    return call[0]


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


def _method(label: str, given: Any, lifting: Any, strength: Any, size: int) -> Method:
    settings, named = (
        {"weights": "uniform", "lifting": lifting, "strength": strength, "outliers": False},
        named_methods(),
    )
    if isinstance(given, Mapping) and (odd := given.keys() - settings.keys()):
        raise InputError(f"A method takes the settings {', '.join(SETTINGS)}, and not {odd.pop()!r:.40}.")
    if isinstance(given, str) and isinstance(kind := named[as_choice(given, "A method", named)].declared, RivalKind):
        as_count(size, "The length N", 4, kind.most_samples)
        return named[given]
    given = dict(given) if isinstance(given, Mapping) else {"weights": given}
    if isinstance(name := given.get("weights"), str) and (method := named.get(name)):
        suffixed = {key: value for key in SETTINGS[1:] if (value := getattr(method, key)) != getattr(Method, key)}
        if twice := suffixed.keys() & given.keys():
            raise InputError(f"{name!r} already names its {twice.pop()}. Leave out its suffix or that setting.")
        given |= suffixed | {"weights": method.design}
    weights, lifting, strength, outliers = (settings | given).values()
    strength, price = checked_strength(weights, strength), checked_price(outliers)
    robust: dict[str, Any] = {"outliers": True, "price": price} if price else {}
    if isinstance(weights, str) and Method(weights, strength, lifting) in named.values():
        return Method(weights, strength, lifting, **robust)  # So its results are those of the command.
    lifting = as_lifting(lifting, (size,))
    if isinstance(weights, str):
        return Method(weights, strength, lifting.structure, lifting.pencil[0], **robust)
    if isinstance(weights, Weights):
        require_fit(weights, lifting)
    return OwnMethod(
        uuid.uuid4().hex, strength, lifting.structure, lifting.pencil[0], name=label, weights=weights, **robust
    )


def method_of(label: str, given: Any, lifting: Any, strength: Any, size: int) -> Method:
    """For records of this size. The lifting and the strength serve where the method has none of its own."""
    try:
        return _method(label, given, lifting, strength, size)
    except InputError as error:
        raise InputError(f"Method {label!r:.60}: {error}") from None


def labelled(methods: Any) -> dict[str, Any]:
    """The methods as they were given, by label."""
    if isinstance(methods, Mapping) and not ("weights" in methods and methods.keys() <= {*SETTINGS}):
        return {str(label): given for label, given in methods.items()}
    found: dict[str, Any] = {}
    for given in methods if isinstance(methods, Iterable) and not isinstance(methods, str | Mapping) else [methods]:
        label = name_of(given.get("weights", "uniform") if isinstance(given, Mapping) else given)
        label += OUTLIERS if isinstance(given, Mapping) and given.get("outliers") else ""
        if found.setdefault(label, given) is not given and not isinstance(given, str):
            raise InputError(f"Two methods are called {label!r}. Pass a dictionary that gives each its own label.")
    return found
