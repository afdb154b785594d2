"""Python as a person would write it: no argument at its default, and no line too long."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import is_dataclass
from typing import Any

WIDTH = 100


class Code(str):
    """An expression, as opposed to a string that is to be quoted."""


def literal(value: Any) -> str:
    if isinstance(value, Code):
        return value
    if isinstance(value, str):
        return f'"{value}"'
    if is_dataclass(value):
        return f"({', '.join(map(literal, vars(value).values()))})"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    return "np.nan" if value != value else repr(value).removesuffix(".0")


def call(function: str, *arguments: Any, **named: Any) -> Code:
    """The text of a call.

    Named arguments that are None, False or 0 are left out, so pass None for any other default.
    """
    words = [*map(literal, arguments), *(f"{name}={literal(value)}" for name, value in named.items() if value)]
    return Code(f"{function}({', '.join(words)})")


def unless(value: Any, default: Any) -> Any:
    return None if value == default else Code(literal(value))


def _wrapped(line: str) -> str:
    """A long call or list gets its contents on lines of their own. A pair is never parted."""
    parts = re.fullmatch(r"( *)((?:\w+ =|return) .*?[(\[])(.*?)([)\]])", line)
    if len(line) <= WIDTH or parts is None:
        return line
    indent, opening, contents, closing = parts.groups()
    glued = re.sub(r"\([^(),]*, [^(),]*\)", lambda pair: pair[0].replace(" ", "\0"), contents)
    rows = textwrap.wrap(glued, WIDTH - len(indent) - 4, break_long_words=False, break_on_hyphens=False)
    return "\n".join(indent + row.replace("\0", " ") for row in [opening, *(f"    {row}" for row in rows), closing])


def script(*blocks: Iterable[str], imports: Iterable[str] = ()) -> str:
    texts = ["\n".join(map(_wrapped, block)) for block in blocks]
    return (
        "\n\n".join([*(f"import {name}" for name in imports), "import numpy as np\nimport wli", *filter(None, texts)])
        + "\n"
    )
