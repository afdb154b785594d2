"""From the FFT to completion."""

import itertools
from dataclasses import replace

import numpy as np

from wli.base.arrays import Array, Floats
from wli.base.threads import single_threaded
from wli.constraint import scaled_constraint
from wli.sampling import zero_filled
from wli.scenario.lessons.scene import HANKEL, Scene, of_tones
from wli.scenario.model import Scenario
from wli.signals import STANDARD_SIZE, relative_error
from wli.solvers import splitting
from wli.solvers.problem import Problem
from wli.solvers.svd import numerical_rank
from wli.trials import views
from wli.trials.cache import remembered
from wli.trials.experiment import experiment_of
from wli.trials.trial import Component, Sampling, Signal, Trial
from wli.weights.matrices import Weights

BINS = (-12, 6, 19)
"""The FFT bins of the first lesson's tones, the weak one last. On a bin, a tone of a whole record has no sidelobes."""
WEAK_AMPLITUDE = 0.35
TONES = tuple(
    Component(frequency, 1.0 - 0.15 * (number % 3), 50.0 * number - 250)
    for number, frequency in enumerate((0.04, 0.11, -0.2, 0.28, -0.08, 0.36, -0.31, 0.18, -0.42, 0.45, -0.14, -0.36))
)
"""The slow ones come first, since they look like waves."""
PATH = np.linspace(0, 2, 41)
STEPS = 30


def fourier(kept: int) -> Scene:
    parts = zip(BINS, (1.0, 1.2, WEAK_AMPLITUDE), (0.0, 60.0, 150.0), strict=True)
    scene = of_tones((Component(bin / STANDARD_SIZE, *rest) for bin, *rest in parts), Sampling(kept=kept))
    bins, experiment = np.arange(STANDARD_SIZE) - STANDARD_SIZE // 2, scene.experiment
    spectrum, of_mask = (
        np.abs(np.fft.fft(record))[bins] / kept for record in (zero_filled(experiment.samples), experiment.observed)
    )
    return scene.showing(
        frequencies=bins / STANDARD_SIZE,
        spectrum=spectrum,
        of_mask=of_mask,
        weak=spectrum[bins == BINS[-1]].item(),
        false_peak=spectrum[~np.isin(bins, BINS)].max(),
    )


def lifting(written: int, kept: int) -> Scene:
    """The matrix after the first `written` samples."""
    scene = of_tones(TONES[:2], Sampling(kept=kept))
    missing = ~scene.experiment.observed[:written]
    return scene.showing(
        written=written,
        sample=written - 1,
        entries=HANKEL.counts[written - 1],
        is_kept=not missing[-1],
        missing=missing.sum(),
        holes=HANKEL.counts[:written][missing].sum(),
    )


def low_rank(count: int, damping: float) -> Scene:
    tones, whole = [replace(tone, damping=damping) for tone in TONES[:count]], Sampling(kept=STANDARD_SIZE)
    scene = of_tones(tones, whole)
    values = views.singular_values(scene.experiment.truth, HANKEL)
    pictures = [HANKEL.lift(of_tones([tone], whole).experiment.truth) for tone in tones]
    return scene.showing(values=values, rank=numerical_rank(values), count=count, pictures=pictures)


def nuclear_norm(share: float, count: int) -> Scene:
    """Fill the holes with `share` times their true values."""
    scene = Scene(Scenario(Trial(Signal(count=count), seed=1)))
    truth, empty = scene.experiment.truth, zero_filled(scene.experiment.samples)

    def values_at(place: float) -> Floats:
        return views.singular_values(empty + place * (truth - empty), HANKEL)

    values, solved = values_at(share), views.singular_values(scene.first.signal, HANKEL)
    return scene.showing(
        share=share,
        norms=np.array([values_at(place).sum() for place in PATH]),
        values=values,
        norm=values.sum(),
        rank=numerical_rank(values),
        true_norm=values_at(1).sum(),
        solver_values=solved,
        solver_norm=solved.sum(),
        solver_error=scene.first.error,
    )


@remembered(16)
@single_threaded()
def _fills(trial: Trial) -> list[Array]:
    """Zeros in the holes, and then the record after each step."""
    samples = experiment_of(trial).samples
    constraint, scale = scaled_constraint(samples, 0.0)
    steps = splitting.plain_steps(Problem(HANKEL, Weights(*map(np.ones, HANKEL.shape)), constraint))
    return [zero_filled(samples), *(scale * signal for signal in itertools.islice(steps, STEPS))]


def completion(step: int, kept: int) -> Scene:
    scene = of_tones(TONES[:3], Sampling(kept=kept))
    fill, truth = _fills(scene.scenario.trial)[step], scene.experiment.truth
    values = views.singular_values(fill, HANKEL)
    return scene.showing(
        step=step,
        fill=fill,
        values=values,
        true_values=views.singular_values(truth, HANKEL),
        leading=values[:3].sum(),
        others=values[3:].sum(),
        error=relative_error(fill, truth),
    )
