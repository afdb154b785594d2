"""The methods of a sweep: their names, and how their curves look."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from wli.experiments.methods import DOUBLE, METHODS, parts
from wli.experiments.trials import BOUND
from wli.figures.names import method_words, plain_label
from wli.figures.theme import LOOKS
from wli.scenario.model import Method
from wli.scenario.trials import method_of

SPARE_LOOKS = ("recover", "adaptive", "decay", "leverage", "certified", "uniform", "mask", "atomic", "pursuit")


class Style(NamedTuple):
    name: str
    meaning: str
    """A key of `theme.LOOKS`."""
    dash: str | None = None


def method_name(method: str) -> str:
    if method in ("atomic", BOUND):
        return "Atomic norm" if method == "atomic" else "Cramér-Rao bound"
    return method_words(method_of(method))


def style_of(method: str) -> Style:
    meaning = "bound" if method == BOUND else parts(method).design
    return Style(method_name(method), meaning, "dash" if method.endswith(DOUBLE) else None)


def styles_by_slot(methods: Mapping[str, Method], varied: Collection[str]) -> dict[str, Style]:
    """A design keeps its colour where it has one. Methods of one colour differ in their dashes."""
    names = {slot: method_words(method, varied=varied) for slot, method in methods.items()}
    spare = (look for look in SPARE_LOOKS if look not in {method.design for method in methods.values()})
    styles: dict[str, Style] = {}
    for slot, method in methods.items():
        meaning = method.design if method.design in LOOKS else next(spare)
        dash = (None, "dash", "dot", "dashdot")[sum(style.meaning == meaning for style in styles.values())]
        styles[slot] = Style(
            names[slot] + (f" ({slot})" if list(names.values()).count(names[slot]) > 1 else ""), meaning, dash
        )
    return styles


def styles_by_label(labels: Sequence[str]) -> dict[str, Style]:
    """A method's own look where the label is its name, and else one that no other has."""
    known = {label: style_of(label)._replace(name=label) for label in labels if label in (*METHODS, BOUND)}
    unused = [look for look in SPARE_LOOKS if look not in {style.meaning for style in known.values()}]
    spare = itertools.cycle(itertools.product(("dot", "longdash", "dashdot"), unused or SPARE_LOOKS))
    return {label: known.get(label) or Style(plain_label(label[:60]), *next(spare)[::-1]) for label in labels}
