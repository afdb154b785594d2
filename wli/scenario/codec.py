"""Scenarios as JSON files and as links.

Both spell out every field, so those defaults may change freely. The parameters of masks and designs are left out where
they are at their defaults, so a new mask or design needs no new version.
"""

import base64
import json
import zlib

from wli.base.checks import as_count
from wli.base.errors import InputError
from wli.base.parameters import Parameter, as_plain, parsed
from wli.scenario.migration import upgraded
from wli.scenario.model import Scenario, require_small

FORMAT = "wli-scenario"
VERSION = 10
MAX_FILE_BYTES = 1_000_000
MAX_LINK_CHARACTERS = 24_000


def checked(scenario: Scenario) -> Scenario:
    """The scenario with plain Python values, or an error if a link could not carry it."""
    require_small(scenario := parsed(Parameter(scenario), as_plain(scenario), "scenario"))
    return scenario


def to_json(scenario: Scenario, *, indent: int | None = 2) -> str:
    return json.dumps({"format": FORMAT, "version": VERSION, "scenario": as_plain(scenario)}, indent=indent)


def from_json(text: str | bytes) -> list[Scenario]:
    """The scenario. Up to version 5 a second one follows, which is that of the 2-D page."""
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
    return list(map(checked, upgraded(document.get("scenario"), version)))


def to_token(scenario: Scenario) -> str:
    """The JSON file, compressed, in characters that are safe in a link."""
    packed = zlib.compress(to_json(scenario, indent=None).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def from_token(token: str) -> list[Scenario]:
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
