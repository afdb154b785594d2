"""The weight designs that take settings or prior knowledge. Those that need neither are in `wli/designs/named.py`.

Here `weigh` takes the lifting, the experiment, and the parameters by name.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from wli.base.errors import InputError
from wli.base.parameters import Parameter, setting
from wli.designs import adaptive
from wli.designs.named import DESIGNS, DesignKind
from wli.designs.spectral import steady
from wli.designs.task import Design, Task, unweighted
from wli.lifting import Lifting
from wli.trials.experiment import Experiment
from wli.weights import formulas
from wli.weights.bands import require_factors
from wli.weights.factored import is_cheap_to_form
from wli.weights.matrices import Weights, suited_to
from wli.weights.profiles import stretched
from wli.weights.spectrum import given_spectrum

MAX_DRAWN = 400
"""The most entries of a diagonal that is drawn by hand. A longer one is stretched from these."""
SPECTRUM_CELLS, LEAST_AMPLITUDE = 100, 0.01
"""A drawn spectrum has so many cells from −1/2 to 1/2, with amplitudes from this up to 1."""
SPECTRUM_CENTRES = (np.arange(SPECTRUM_CELLS) + 0.5) / SPECTRUM_CELLS - 0.5
OWN, DRAWN = "From you", "Your own weights"
_DIAGONAL = Parameter(
    (), limits=(-1e6, 1e6), most=MAX_DRAWN, type=tuple[float, ...], made_by_hand="drawing of the weights"
)
_FORMULA_HELP = f"""The weight W_ii of each row, and likewise of each column. It may use:
{chr(10).join(f"- `{name}`: {meaning}" for name, meaning in formulas.VARIABLES.items())}
- numbers, `pi`, `e`, `+ - * / **`, and the functions `{" ".join(formulas.FUNCTIONS)}`
"""


@dataclass(frozen=True)
class Band:
    """In cycles per sample."""

    low: float = setting(0.1, limits=(-0.5, 0.5))
    high: float = setting(0.15, limits=(-0.5, 0.5))


def _oracle(lifting: Lifting, experiment: Experiment) -> Design:
    if not experiment.source.is_whole:
        raise InputError("Oracle weights need the true record, and this one has holes of its own.")
    return Design(lifting, adaptive.oracle(experiment.truth - experiment.offset, lifting, experiment.noise))


def _by_formula(lifting: Lifting, experiment: Experiment, formula: str, p: float = 0.0) -> Design:
    return Design(lifting, formulas.by_formula(formula, p, lifting, experiment.observed))


def _by_bands(lifting: Lifting, experiment: Experiment, bands: Sequence[Band]) -> Design:
    """With no band yet, every frequency is inside."""
    if not bands:
        return unweighted(lifting)
    if not is_cheap_to_form(lifting):
        require_factors(lifting, list(map(astuple, bands)), not np.iscomplexobj(experiment.samples))
    return Design(lifting, suited_to(Weights.from_bands(lifting, list(map(astuple, bands))), experiment.samples))


def _by_drawn_spectrum(lifting: Lifting, experiment: Experiment, amplitudes: Sequence[float]) -> Design:
    if not amplitudes:
        return unweighted(lifting)
    power = stretched(amplitudes, SPECTRUM_CELLS) ** 2
    weights = suited_to(Weights.from_spectrum(lifting, SPECTRUM_CENTRES, power), experiment.samples)
    return Design(lifting, weights, spectrum=given_spectrum(SPECTRUM_CENTRES, power))


def _by_earlier_record(lifting: Lifting, experiment: Experiment) -> Design:
    if experiment.source.earlier is None:
        raise InputError("These weights need an earlier record. Choose a measured one, and set its first part aside.")
    return steady(Task(experiment.source.earlier, lifting))


GIVEN_DESIGNS = {
    "oracle": DesignKind(
        "Oracle weights",
        "adaptive weights taken from the truth, for teaching only.",
        _oracle,
        reading="These notches come from the truth, which no method sees.",
        family=DESIGNS["adaptive"].label,
    ),
    "custom": DesignKind(
        DRAWN,
        "diagonal weights that you draw, or type entry by entry on the Weights page.",
        lambda lifting, _, left, right: Design(lifting, Weights(*map(stretched, (left, right), lifting.shape))),
        parameters={"left": _DIAGONAL, "right": _DIAGONAL},
        group=OWN,
    ),
    "drawn-spectrum": DesignKind(
        "Your own spectrum",
        "tones are cheap where the spectrum that you draw is high.",
        lambda lifting, experiment, amplitudes, short_pencil: _by_drawn_spectrum(lifting, experiment, amplitudes),
        parameters={
            "amplitudes": Parameter(
                (), limits=(LEAST_AMPLITUDE, 1), most=SPECTRUM_CELLS, type=tuple[float, ...], made_by_hand="spectrum"
            ),
            # Whether a long record gets a short pencil, unless one is given. Drawing sets it. Some stored links do not.
            "short_pencil": Parameter(False),
        },
        reading="**Prior knowledge.** Draw the spectrum high where you expect tones, and they become cheap there.",
        prices_tones=True,
        family=DRAWN,
    ),
    "bands": DesignKind(
        "Band weights (prior)",
        "tones are cheap inside the bands that you brush.",
        _by_bands,
        parameters={"bands": Parameter((), most=100, type=tuple[Band, ...], made_by_hand="choice of bands")},
        reading="**Prior knowledge.** Tones inside your bands are cheap. A band with no tone in it does not help, "
        "and can do harm, since it makes false tones cheap.",
        prices_tones=True,
        group=OWN,
    ),
    "known-decay": DesignKind(
        "Known decay (prior)",
        "diagonal weights that undo a decay at the rate that you give.",
        lambda lifting, _, damping: Design(lifting, Weights.from_decay(lifting, damping)),
        parameters={
            "damping": Parameter(
                0.05, "Rate undone", "The decay per sample that the weights undo.", (0, 0.2), step=0.005, axis="rate"
            )
        },
        family=DESIGNS["decay"].label,
    ),
    "earlier": DesignKind(
        "Earlier record (prior)",
        "spectral weights from the first part of a measured record, which is set aside.",
        _by_earlier_record,
        reading="**Prior knowledge.** The spectrum comes from the first part of the record, which is set aside whole. "
        "Only the rest is hidden, filled and judged.",
        needs_earlier=True,
        family=DESIGNS["spectral"].label,
    ),
    "formula": DesignKind(
        "Formula weights",
        "diagonal weights that you type, which follow each new mask.",
        _by_formula,
        parameters={
            "formula": Parameter("(share + 0.02)**p", "Formula for Wᵢᵢ", _FORMULA_HELP, made_by_hand="formula"),
            "p": Parameter(
                2.0,
                "Formula's p",
                "The formula's free parameter. A scan can run along it.",
                (-2, 8),
                step=0.1,
                axis="p",
            ),
        },
        unused=lambda method: () if "p" in formulas.variables_in(method["formula"]) else ("p",),
        group=OWN,
    ),
}
