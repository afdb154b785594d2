"""What `wli.sweep` takes as its methods, each made into a `Method`."""

import pickle
import sys
import sysconfig
import uuid
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.base.checks import as_choice, as_count
from wli.base.errors import DesignError, InputError
from wli.designs.choice import called, checked_price, checked_strength, design_of, name_of, task_for
from wli.designs.named import DesignKind
from wli.designs.task import Design
from wli.experiments.axes import method_at
from wli.experiments.own_signals import as_record
from wli.experiments.standard import OUTLIERS, named_methods, size_of
from wli.lifting import Lifting
from wli.trials.experiment import Experiment, experiment_of
from wli.trials.method import Method
from wli.trials.outcome import lifting_of, require_runnable
from wli.trials.rivals import Fill, RivalKind
from wli.trials.trial import Trial
from wli.weights.matrices import Weights, require_fit

SETTINGS = ("weights", "lifting", "strength", "outliers")


@dataclass(frozen=True)
class OwnMethod(Method):
    """The programme with a user's own weights. Its `design` is a random word, so no cache takes it for another."""

    name: str = ""
    given: Any = field(default=None, compare=False)
    """Weights as `complete` takes them, or a function that was `packed`."""

    @property
    def declared(self) -> DesignKind | RivalKind:
        return DesignKind(self.name, "", self._weigh)

    @property
    def _loaded(self) -> Any:
        return _unpacked(self.given) if isinstance(self.given, bytes) else self.given

    def _weigh(self, lifting: Lifting, experiment: Experiment) -> Design:
        return Design(lifting, _weights_from(self._loaded, lifting, experiment.samples))


class OwnRival(OwnMethod):
    """A user's function that fills the samples."""

    @property
    def declared(self) -> RivalKind:
        return RivalKind(self.name, "", lambda experiment: _fill_from(self._loaded, experiment.samples))


def _weights_from(choice: Any, lifting: Lifting, samples: Array) -> Weights:
    return design_of(choice, task_for(choice, samples, lifting)).weights


def _fill_from(function: Callable[[Array], Any], samples: Array) -> Fill:
    """It may also return what `complete` or `recover` does."""
    found = called(what := f"The fill {name_of(function)!r}", function, samples.copy())
    if not getattr(found, "converged", True):
        return Fill(np.nan_to_num(samples), converged=False)
    return Fill(as_record(getattr(found, "signal", found), what, samples.shape))


def packed(method: Method, experiment: Experiment) -> Method | None:
    """For other processes, with its answer for these samples as a check. None if it gives another each time.

    The user's own modules go along as they are in memory, since their files may differ.
    """
    if not (isinstance(method, OwnMethod) and callable(method.given)):
        return method
    import cloudpickle

    call: partial[Any] = (
        partial(_weights_from, method.given, lifting_of(method, experiment), experiment.samples)
        if method.is_programme
        else partial(_fill_from, method.given, experiment.samples)
    )
    try:
        expected, again = call(), call()
    except DesignError as error:
        raise DesignError(f"Method {method.label!r}: {error}") from error.__cause__
    if not _agree(expected, again):
        return None
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for name, module in _own_modules().items() if name not in registered]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return replace(method, given=cloudpickle.dumps((call, expected)))
    except Exception as error:
        raise InputError(f"Method {method.label!r} cannot be sent to a worker ({error}). Pass jobs=1.") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


@lru_cache(maxsize=16)
def _unpacked(content: bytes) -> Any:
    """A function from another process must first show that it gives the same answer here."""
    advice = "Pass jobs=1, or define it and its helpers in plain functions, with imports outside them."
    try:
        call, expected = pickle.loads(content)
    except Exception as error:
        raise DesignError(f"A worker cannot load it ({error}). {advice}") from error
    if not _agree(call(), expected):
        other = "other weights" if isinstance(expected, Weights) else "another fill"
        raise DesignError(f"It gives {other} in a worker, which sees another version of something. {advice}")
    return call.args[0]


def _agree(first: Weights | Fill, second: Weights | Fill) -> bool:
    parts = ("left", "right") if isinstance(first, Weights) else ("signal",)
    pairs = ((getattr(first, part), getattr(second, part)) for part in parts)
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


def _rival(label: str, given: Mapping[Any, Any]) -> Method:
    if len(given) > 1 or not callable(given["fill"]):
        raise InputError("`fill` takes a function of the samples, and no other setting goes with it.")
    return OwnRival(uuid.uuid4().hex, name=label, given=given["fill"])


def _method(label: str, given: Any, lifting: Any, strength: float, experiment: Experiment) -> Method:
    settings, named = (
        {"weights": "uniform", "lifting": lifting, "strength": strength, "outliers": False},
        named_methods(),
    )
    if isinstance(given, Mapping) and "fill" in given:
        return _rival(label, given)
    if isinstance(given, Mapping) and (odd := given.keys() - settings.keys()):
        raise InputError(f"A method takes `fill` or the settings {', '.join(SETTINGS)}, and not {odd.pop()!r:.40}.")
    if isinstance(given, str) and isinstance(kind := named[as_choice(given, "A method", named)].declared, RivalKind):
        as_count(experiment.samples.size, "The length N", 4, kind.most_samples)
        kind.require_layout(experiment.source.kind)
        return named[given]
    given = dict(given) if isinstance(given, Mapping) else {"weights": given}
    if isinstance(name := given.get("weights"), str) and (method := named.get(name)):
        suffixed = {key: value for key in SETTINGS[1:] if (value := getattr(method, key)) != getattr(Method, key)}
        if twice := suffixed.keys() & given.keys():
            raise InputError(f"{name!r} already names its {twice.pop()}. Leave out its suffix or that setting.")
        given |= suffixed | {"weights": method.design}
    weights, lifting, strength, outliers = (settings | given).values()
    strength, price = checked_strength(weights, strength), checked_price(outliers)
    made = task_for(weights, experiment.samples, lifting, experiment.source.layout, price).lifting
    if isinstance(weights, Weights):
        require_fit(weights, made)
    # As in `complete`, the name of a lifting leaves the pencil open, whatever the strength.
    pencil: Any = size_of(made.pencil) if isinstance(lifting, Lifting) or isinstance(weights, Weights) else None
    chosen = Method(
        name_of(weights), strength, made.structure, pencil, outliers=bool(price), price=price or Method.price
    )
    if isinstance(weights, str):
        return chosen
    return OwnMethod(**vars(replace(chosen, design=uuid.uuid4().hex)), name=label, given=weights)


def methods_of(label: str, given: Any, lifting: Any, strengths: list[float], trial: Trial) -> dict[float, Method]:
    """At each strength, for records like this one. The lifting and strength serve where the method has none of its own.

    A method that the strength does not change is the same at all of them, and so is solved once.
    """
    experiment = experiment_of(trial)
    try:
        first, *_ = each = [_method(label, given, lifting, strength, experiment) for strength in strengths]
        require_runnable(trial, first)
    except InputError as error:
        raise InputError(f"Method {label!r:.60}: {error}") from None
    return {at: method_at(first, {"strength": method.strength}) for at, method in zip(strengths, each, strict=True)}


def _are_settings(given: Mapping[Any, Any]) -> bool:
    """As opposed to methods by their labels."""
    return ("weights" in given and given.keys() <= {*SETTINGS}) or (list(given) == ["fill"] and callable(given["fill"]))


def labelled(methods: Any) -> dict[str, Any]:
    """The methods as they were given, by label."""
    if isinstance(methods, Mapping) and not _are_settings(methods):
        return {str(label): given for label, given in methods.items()}
    found: dict[str, Any] = {}
    for given in methods if isinstance(methods, Iterable) and not isinstance(methods, str | Mapping) else [methods]:
        label = name_of(given.get("fill", given.get("weights", "uniform")) if isinstance(given, Mapping) else given)
        label += OUTLIERS if isinstance(given, Mapping) and given.get("outliers") else ""
        if found.setdefault(label, given) is not given and not isinstance(given, str):
            raise InputError(f"Two methods are called {label!r}. Pass a dictionary that gives each its own label.")
    return found
