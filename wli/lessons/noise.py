"""In noise the programme shrinks every tone, and the refit undoes that."""

from functools import cache

import numpy as np

from wli.base.arrays import Floats
from wli.base.parameters import Parameter, changed
from wli.figures import recovery
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, Scene, taught
from wli.scenario.model import Scenario
from wli.signals import STANDARD_SIZE
from wli.trials import views
from wli.trials.experiment import experiment_of
from wli.trials.grading import error_bound, percent
from wli.trials.method import Method
from wli.trials.trial import Signal, Trial

SNRS_DB = np.arange(0.0, 61.0, 10.0)


def _noisy(snr_db: float, allowance: float, refit: bool) -> Scene:
    signal = Signal(count=3, noisy=True, snr_db=snr_db, allowance=allowance)
    return Scene(Scenario(Trial(signal, seed=1), second=Method(refit=refit)))


@cache
def _errors_by_snr(allowance: float, refit: bool) -> Floats:
    """A row for the second method, and one for the bound."""
    scenes = (_noisy(snr_db, allowance, refit) for snr_db in SNRS_DB.tolist())
    return np.transpose([(scene.second.error, error_bound(scene.experiment)) for scene in scenes])


@taught(
    title="Noise, and shrunken tones",
    paragraphs=(
        "Noise raises all the singular values that should be zero, so no record that passes through the samples "
        "has low rank. The programme is therefore allowed to miss the samples by as much as the noise does.",
        "It takes the cheapest record within that distance, and smaller tones are cheaper. So the green stems fall "
        "short of the true diamonds. The *refit* takes the tones that were found, and fits them to the samples.",
        "The *signal-to-noise ratio*, SNR, is the signal's power over that of the noise, in decibels. The "
        "*Cramér-Rao bound* is the least error that an unbiased method can have on average.",
    ),
    equation=(
        r"\min_g\ \lVert W_L \mathcal{L}(g) W_R^H \rVert_* \quad\allowbreak "
        r"{\text{with}\quad \lVert g_\Omega - \tilde y_\Omega \rVert \le \sqrt{M}\,\eta}"
    ),
    symbols=(
        r"$\tilde y_\Omega$ are the $M$ noisy samples, and $g_\Omega$ the candidate's values there. $\eta$ is the "
        "error that is allowed for one sample. The first part is the nuclear norm, here with uniform weights."
    ),
    controls=(
        Parameter(10.0, "SNR (dB)", "Signal power over noise power.", (0.0, 60.0), step=5.0),
        Parameter(
            100.0, "Noise allowed, η (%)", "As a share of the true noise. The paper takes 100.", (0.0, 150.0), step=10.0
        ),
        Parameter(0, "Refit", "Fit the solution's lines to the kept samples again.", (0, 1), choices=("Off", "On")),
    ),
    rows=("0 0", "1 2"),
    answering=2,
    reading=lambda f: (
        f"The tones have **{f['height']:.0%}** of their true height. The error is **{percent(f['error'])}**, and "
        f"the bound {percent(f['bound'])}."
    ),
    question="At 10 dB every tone comes back too low. What brings the error nearest to the bound?",
    choices=("Allowing no noise, so that nothing shrinks", "The refit", "Nothing: the noise has taken that height"),
    right=1,
    probe=(10.0, 100.0, 1),
    answer=lambda start, probe: (
        f"The refit raises the tones from {start['height']:.0%} to {probe['height']:.0%} of their height, and the "
        f"error falls from {percent(start['error'])} to {percent(probe['error'])}. A smaller η helps less, since "
        "the fill then takes in the noise."
    ),
)
def lesson(snr_db: float, allowance: float, refit: int) -> Scene:
    scene, (errors, bounds) = _noisy(snr_db, allowance, bool(refit)), _errors_by_snr(allowance, bool(refit))
    truth, whole = scene.experiment.truth, changed(scene.scenario.trial, {"sampling.kept": STANDARD_SIZE})
    true, noisy, ours = (
        views.singular_values(record, HANKEL) for record in (truth, experiment_of(whole).samples, scene.second.signal)
    )

    spectra = {
        "truth": ("true", true),
        "fourier": ("noisy, with none missing", noisy),
        "recovered": ("recovered", ours),
    }
    by_snr = Chart("Error", "SNR (dB)", "", log_y=True, x_range=(-3, 63), y_range=(1e-4, 1.5))
    by_snr.ticks("yaxis", {1e-3: "0.1%", 1e-2: "1%", 0.1: "10%", 1: "100%"})
    by_snr.line(SNRS_DB, errors, "recovered", "recovered", marked=True)
    by_snr.line(SNRS_DB, bounds, "bound", "Cramér-Rao bound")
    by_snr.mark_across(snr_db, "the slider")
    return scene.showing(
        charts.false_and_true_tones(recovery.spectrum_chart(scene.experiment, scene.second.lines, "The tones")),
        charts.singular(spectra, 1e-6),
        by_snr,
        noisy_values=noisy,
        error=scene.second.error,
        bound=error_bound(scene.experiment),
        height=np.vdot(truth, scene.second.signal).real / np.vdot(truth, truth).real,
    )
