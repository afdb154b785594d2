"""The settings of a method: a weight design with its parameters and a lifting, or a rival."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from wli.base.parameters import Choice, setting, values_at
from wli.designs.choice import PRICES
from wli.designs.named import DESIGNS, DesignKind
from wli.lifting import STRUCTURES
from wli.trials.designs import GIVEN_DESIGNS
from wli.trials.rivals import RIVALS, RivalKind
from wli.weights.matrices import MAX_STRENGTH

METHODS: Mapping[str, DesignKind | RivalKind] = ChainMap[str, Any](RIVALS, GIVEN_DESIGNS, DESIGNS)


@dataclass(frozen=True)
class Method(Choice):
    kinds = METHODS
    design: str = setting(
        "uniform",
        "Method",
        "The indented ones are variants. Choose the method above one, and open More settings at the end of the row.",
        choices=METHODS,
    )
    strength: float = setting(
        1.0,
        "Strength",
        "The power to which the weights are raised: 0 is uniform and 1 is the design as tuned.",
        limits=(0, MAX_STRENGTH),
        step=0.05,
        axis="strength",
    )
    lifting: str = setting(
        "hankel",
        "Lifting",
        "How the samples are arranged in a matrix. A mixture of K tones should make it rank K.",
        choices=STRUCTURES,
    )
    pencil: int | None = setting(
        None,
        "Pencil d",
        "The number of rows, from 1 to N. Left empty, the matrix is as square as it can be. A long record gets a short "
        "pencil instead, if it is a measured one or its weights come from a spectrum.",
        limits=(-10_000, 10_000),
        axis="pencil",
    )
    """Its true limit is the record's length, which `Lifting` checks."""
    refit: bool = setting(
        False,
        "Refit the lines",
        "In noise the programme shrinks every tone. This takes the lines of its solution, and fits them to the kept "
        "samples again. On a measured record it loses whatever is not a line.",
    )
    outliers: bool = setting(
        False, "Outliers", "Let the method reject kept samples as spoilt. With uniform weights that is Robust EMaC."
    )
    price: float = setting(
        1.0,
        "Price of outliers",
        "A factor on the usual price of a misfit. If it is too low, sound samples are rejected too. If it is too high, "
        "spoilt ones are fitted.",
        limits=PRICES,
        usual=(0.2, 3),
        step=0.05,
        axis="price",
    )

    @property
    def declared(self) -> DesignKind | RivalKind:
        return METHODS[self.design]

    @property
    def label(self) -> str:
        return self.declared.label

    @property
    def is_programme(self) -> bool:
        return isinstance(self.declared, DesignKind)

    @property
    def needs_earlier(self) -> bool:
        return isinstance(self.declared, DesignKind) and self.declared.needs_earlier

    @property
    def in_studies_only(self) -> bool:
        return isinstance(self.declared, RivalKind) and self.declared.in_studies_only

    @property
    def is_bound(self) -> bool:
        return isinstance(self.declared, RivalKind) and self.declared.fill is None

    @property
    def arguments(self) -> dict[str, Any]:
        """The parameters of its design that have an effect."""
        unused = self.declared.unused(self) if isinstance(self.declared, DesignKind) else ()
        return values_at(self, (name for name in self.declared.parameters if name not in unused))

    @property
    def in_use(self) -> tuple[str, ...]:
        """The settings that have an effect."""
        if not isinstance(self.declared, DesignKind):
            return "design", *self.declared.settings, *self.arguments
        return (
            "design",
            *(["strength"] if self.declared.has_strength else []),
            "lifting",
            "pencil",
            "refit",
            "outliers",
            *(["price"] if self.outliers else []),
            *self.arguments,
        )
