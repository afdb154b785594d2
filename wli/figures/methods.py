"""The methods of a study: their names, and how their curves look."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from wli.experiments.standard import named_methods
from wli.figures.names import method_words, plain_label
from wli.figures.theme import LOOKS
from wli.trials.method import Method

SPARE_LOOKS = ("recover", "adaptive", "decay", "leverage", "certified", "uniform", "mask", "atomic", "pursuit")


class Style(NamedTuple):
    name: str
    meaning: str
    """A key of `theme.LOOKS`."""
    dash: str | None = None


def styles_by_slot(methods: Mapping[str, Method], varied: Collection[str]) -> dict[str, Style]:
    """A design keeps its colour where it has one. Methods of one colour differ in their dashes."""
    names = {slot: method_words(method, varied=varied) for slot, method in methods.items()}
    spare = itertools.cycle(sorted(SPARE_LOOKS, key={method.design for method in methods.values()}.__contains__))
    styles: dict[str, Style] = {}
    for slot, method in methods.items():
        meaning = "bound" if method.is_bound else method.design if method.design in LOOKS else next(spare)
        dash = (None, "dash", "dot", "dashdot")[sum(style.meaning == meaning for style in styles.values()) % 4]
        styles[slot] = Style(
            names[slot] + (f" ({slot})" if list(names.values()).count(names[slot]) > 1 else ""), meaning, dash
        )
    return styles


def styles_by_label(labels: Sequence[str]) -> dict[str, Style]:
    """A method's own look where the label is its name, and else one that no other has."""
    methods = {label: named_methods().get(label, Method("custom")) for label in labels}
    return {label: style._replace(name=plain_label(label[:60])) for label, style in styles_by_slot(methods, ()).items()}
