"""Scenarios as JSON files and as links. Both spell out every field, so defaults may change freely."""

import base64
import json
import types
import typing
import zlib
from collections.abc import Mapping
from dataclasses import asdict, fields, is_dataclass
from typing import Any

from wli.base.checks import as_choice, as_count, as_number
from wli.base.errors import InputError
from wli.scenario.model import Method, Scenario

FORMAT = "wli-scenario"
VERSION = 6
_METHODS = ("first", "second", "compared", "third", "fourth")
ADDED: list[tuple[int, tuple[str, ...], dict[str, Any]]] = [
    (2, _METHODS, {"bands": [], "damping": 0.05}),
    (3, ("planar",), {"rival": "uniform", "rival_strength": 1.0, "painted": []}),
    (4, _METHODS, {"formula": Method.formula, "p": Method.p}),
    (4, ("",), {name: asdict(getattr(Scenario, name)) for name in ("third", "fourth", "scan")}),
    (5, _METHODS, {"refit": False}),
    (5, ("data.signal",), {"allowance": 100.0, "set_aside": 0.0}),
]
"""What older scenarios lack: the version that added fields, the groups that got them, and their values until then."""
MAX_FILE_BYTES = 1_000_000
MAX_LINK_CHARACTERS = 24_000
MAX_TEXT = 200


def _parse(kind: Any, value: Any, name: str, limits: Mapping[str, Any]) -> Any:
    """`value`, checked against a field's type and limits."""
    if isinstance(kind, types.UnionType):
        return None if value is None else _parse(typing.get_args(kind)[0], value, name, limits)
    if isinstance(kind, type) and is_dataclass(kind):
        members = {item.name: item for item in fields(kind)}
        if not isinstance(value, dict):
            raise InputError(f"{name} must be a group of settings.")
        if odd := sorted(value.keys() ^ members.keys()):
            raise InputError(f"{name} {'lacks' if odd[0] in members else 'has no'} setting {odd[0][:40]!r}.")
        return kind(**{k: _parse(m.type, value[k], f"{name}.{k}", m.metadata) for k, m in members.items()})
    if typing.get_origin(kind) is tuple:
        if not isinstance(value, list | tuple) or len(value) > limits["most"]:
            raise InputError(f"{name} must be a list of at most {limits['most']} entries.")
        return tuple(_parse(typing.get_args(kind)[0], entry, name, limits) for entry in value)
    if "choices" in limits:
        return as_choice(value, name, limits["choices"])
    if kind in (int, float):
        return (as_count if kind is int else as_number)(value, name, limits["low"], limits["high"])
    if kind is bool and not isinstance(value, bool):
        raise InputError(f"{name} must be true or false.")
    if kind is str and not (isinstance(value, str) and len(value) <= MAX_TEXT and value.isprintable()):
        raise InputError(f"{name} must be printable text of at most {MAX_TEXT} characters.")
    return value


def checked(scenario: Scenario) -> Scenario:
    """The scenario with plain Python values, or an error if a link could not carry it."""
    return _parse(Scenario, asdict(scenario), "scenario", {})


def to_json(scenario: Scenario, *, indent: int | None = 2) -> str:
    return json.dumps({"format": FORMAT, "version": VERSION, "scenario": asdict(scenario)}, indent=indent)


def _fill_in(group: Any, path: str, values: dict[str, Any]) -> None:
    """A group that is absent or damaged is left for the parser to name."""
    for name in filter(None, path.split(".")):
        group = group.get(name) if isinstance(group, dict) else None
    if isinstance(group, dict):
        group |= values | group


def from_json(text: str | bytes) -> Scenario:
    if len(text) > MAX_FILE_BYTES:
        raise InputError(f"A scenario takes at most {MAX_FILE_BYTES:,} bytes.")
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("This is not JSON, so it is not a saved scenario.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("This JSON is not a saved wli scenario.")
    if (version := as_count(document.get("version"), "The format version", 1)) > VERSION:
        raise InputError("This scenario was saved by a newer wli. Upgrade to open it.")
    settings = document.get("scenario")
    for added_in, paths, values in ADDED:
        for path in paths if version < added_in else ():
            _fill_in(settings, path, values)
    if version < 6 and isinstance(settings, dict):
        settings["trial"] = settings.pop("data", None)
    return _parse(Scenario, settings, "scenario", {})


def to_token(scenario: Scenario) -> str:
    """The JSON file, compressed, in characters that are safe in a link."""
    packed = zlib.compress(to_json(scenario, indent=None).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def from_token(token: str) -> Scenario:
    if len(token) > MAX_LINK_CHARACTERS:
        raise InputError(f"It is longer than {MAX_LINK_CHARACTERS:,} characters.")
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(token + "=="), MAX_FILE_BYTES + 1)
    except (ValueError, zlib.error) as error:
        raise InputError("It is damaged.") from error
    if not unpacker.eof and len(text) <= MAX_FILE_BYTES:
        raise InputError("It is cut short.")
    return from_json(text)
