"""One name for each thing, on every page and in every figure."""

import html
from collections.abc import Collection
from dataclasses import replace

from wli.base.parameters import changed, essential
from wli.designs.named import DESIGNS
from wli.experiments.standard import PAPER_NAMES, name_of
from wli.lifting import STRUCTURES
from wli.trials.method import Method


def plain_label(text: str) -> str:
    """Text for a chart, where Plotly would read HTML tags, and in a notebook mathematics between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def paper_name(method: Method) -> str | None:
    """What the paper calls a method, if it has it. At strength 0 no weights are left, so it is not the weighted one."""
    method = essential(method)
    return PAPER_NAMES.get(name_of(replace(method, strength=1.0, pencil=None)) or "") if method.strength else None


def method_words(method: Method, *, varied: Collection[str] = ()) -> str:
    """A method's name, with the settings that are neither the usual ones nor `varied`, and the paper's name."""
    lifting = STRUCTURES[method.lifting].label
    method = changed(essential(method), {name: getattr(Method, name) for name in varied if hasattr(Method, name)})
    settings = {
        "lifting": lifting if lifting.isalpha() else lifting[0].lower() + lifting[1:],  # A single word is a surname.
        "pencil": f"pencil {method.pencil}",
        "strength": f"strength {method.strength:g}",
        "refit": "refitted",
        "outliers": "with outliers",
        "price": f"price {method.price:g}",
    }
    words = (text for name, text in settings.items() if getattr(method, name) != getattr(Method, name))
    return ", ".join([method.label, *words]) + (f" ({name})" if (name := paper_name(method)) else "")


def full_name(method: Method) -> str:
    """For a figure that stands alone: with the design's parameters, such as its formula. It is Plotly text."""
    arguments = (
        {} if method.design in DESIGNS and method.arguments == Method(method.design).arguments else method.arguments
    )
    named = {name: value for name, value in arguments.items() if method.declared.parameters[name].label}
    return plain_label(", ".join([method_words(method), *(f"{name} = {value}" for name, value in named.items())]))
