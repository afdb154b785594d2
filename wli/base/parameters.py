"""Settings that describe themselves. Controls, axes, scripts and stored forms are all read from these descriptions.

A *group* is a frozen dataclass of settings. A dotted path such as "trial.signal.size" names a setting in nested groups,
and a number in a path names an entry of a tuple.
"""

import math
import types
import typing
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError

MAX_TEXT = 200
Group = TypeVar("Group")


@dataclass(frozen=True)
class Parameter:
    default: Any
    label: str = ""
    """A parameter with no label gets no control."""
    help: str = ""
    limits: tuple[float, float] = (-math.inf, math.inf)
    usual: tuple[float, float] | None = None
    """The ends of its slider, where those are not its limits."""
    step: float = 1
    """With a step of 0, or a default of None, the number is typed and has no slider."""
    choices: Collection[str] = ()
    most: int = 0
    """The most entries, if it is a tuple."""
    type: Any = None
    """Needed only where the default does not show it."""
    made_by_hand: str = ""
    """What it is called, if users type or draw it. They are told when it is replaced."""
    axis: str = ""
    """The name under which a study can run along it."""
    noun: str = ""
    """What a sentence calls that axis, if not by its name."""
    scanned: tuple[float, float] | None = None
    """The range of that axis, if not its slider's."""


def setting(default: Any, *words: str, **traits: Any) -> Any:
    """A field of a group. The arguments are those of `Parameter`."""
    return field(default=default, metadata={"parameter": Parameter(default, *words, **traits)})  # type: ignore[arg-type]


@dataclass(frozen=True)
class Kind:
    """One of the masks or methods that a `Choice` can stand for."""

    label: str
    help: str
    parameters: Mapping[str, Parameter] = field(default_factory=dict, kw_only=True)
    """Their names are unique among the kinds. Stored forms leave defaults out, so a default must never change."""
    group: str = field(default="", kw_only=True)
    """The heading under which a menu lists it."""
    family: str = field(default="", kw_only=True)
    """The entry that it shares in a menu with its variants, if not its label. The first of them names the group."""


@dataclass(frozen=True)
class Choice:
    """A group that also holds the parameters of all its `kinds`, so that trying another kind loses nothing."""

    kinds: ClassVar[Mapping[str, Kind]]
    parameters: tuple[tuple[str, Any], ...] = field(default=(), kw_only=True)
    """Those that are not at their defaults, in the order of their names."""

    def __getitem__(self, name: str) -> Any:
        return dict(self.parameters).get(name, parameters_of(type(self))[name].default)

    def using(self, **values: Any) -> Self:
        declared, values = parameters_of(type(self)), dict(self.parameters) | values
        others = ((name, values[name]) for name in sorted(values) if values[name] != declared[name].default)
        return replace(self, parameters=tuple(others))


@cache
def _fields_of(group: type) -> dict[str, Parameter]:
    described = ((item, item.metadata.get("parameter", Parameter(item.default))) for item in fields(group))
    return {item.name: replace(parameter, type=item.type) for item, parameter in described if item.name != "parameters"}


def parameters_of(group: type) -> dict[str, Parameter]:
    kinds = getattr(group, "kinds", {}).values()
    return {name: parameter for kind in kinds for name, parameter in kind.parameters.items()} | _fields_of(group)


def value_at(node: Any, path: str) -> Any:
    for name in filter(None, path.split(".")):
        node = getattr(node, name) if hasattr(node, name) else node[int(name) if name.isdigit() else name]
    return node


def parameter_at(node: Any, path: str) -> Parameter:
    parent, _, name = path.rpartition(".")
    return parameters_of(type(value_at(node, parent)))[name]


def _with_value(node: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    value = _with_value(value_at(node, name), rest, value) if rest else value
    if name.isdigit():
        return (*node[: int(name)], value, *node[int(name) + 1 :])
    return replace(node, **{name: value}) if hasattr(node, name) else node.using(**{name: value})


def changed(node: Group, changes: Mapping[str, Any]) -> Group:
    """A copy of `node` with new values at dotted paths."""
    for path, value in changes.items():
        node = _with_value(node, path, value)
    return node


def values_at(node: Any, paths: Iterable[str]) -> dict[str, Any]:
    return {path: value_at(node, path) for path in paths}


def essential(group: Any) -> Any:
    """The group with defaults wherever it is not `in_use`. Groups that do the same are then equal."""
    return changed(type(group)(), values_at(group, group.in_use))


def as_plain(node: Any) -> Any:
    """Groups as dictionaries, for JSON."""
    if isinstance(node, tuple):
        return list(map(as_plain, node))
    if not is_dataclass(node):
        return node
    values = values_at(node, _fields_of(type(node))) | dict(getattr(node, "parameters", ()))  # type: ignore[arg-type]
    return {name: as_plain(value) for name, value in values.items()}


def _parsed_group(group: type, given: Any, name: str) -> Any:
    members = parameters_of(group)
    if not isinstance(given, dict):
        raise InputError(f"{name} must be a group of settings.")
    if odd := sorted((given.keys() - members.keys()) | (_fields_of(group).keys() - given.keys())):
        raise InputError(f"{name} {'lacks' if odd[0] in members else 'has no'} setting {odd[0][:40]!r}.")
    values = {key: parsed(members[key], value, f"{name}.{key}") for key, value in given.items()}
    return changed(group(**{key: values.pop(key) for key in _fields_of(group)}), values)


def parsed(parameter: Parameter, value: Any, name: str, kind: Any = None) -> Any:
    """What `as_plain` gave, checked against the parameter's type and limits. `name` is for the message."""
    kind = kind or parameter.type or type(parameter.default)
    if isinstance(kind, types.UnionType):
        return None if value is None else parsed(parameter, value, name, typing.get_args(kind)[0])
    if isinstance(kind, type) and is_dataclass(kind):
        return _parsed_group(kind, value, name)
    if typing.get_origin(kind) is tuple:
        if not isinstance(value, list) or len(value) > parameter.most:
            raise InputError(f"{name} must be a list of at most {parameter.most} entries.")
        return tuple(parsed(parameter, entry, name, typing.get_args(kind)[0]) for entry in value)
    if parameter.choices:
        return as_choice(value, name, parameter.choices)
    if kind in (int, float):
        return (as_count if kind is int else as_number)(value, name, *parameter.limits)  # type: ignore[arg-type]
    if kind is bool and not isinstance(value, bool):
        raise InputError(f"{name} must be true or false.")
    if kind is str and not (isinstance(value, str) and len(value) <= MAX_TEXT and value.isprintable()):
        raise InputError(f"{name} must be printable text of at most {MAX_TEXT} characters.")
    return value
