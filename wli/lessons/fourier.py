"""Holes replace each peak of the DFT by a copy of the mask's spectrum."""

import numpy as np

from wli.base.parameters import Parameter
from wli.figures.chart import Chart
from wli.figures.frequencies import frequency_title
from wli.lessons import charts
from wli.lessons.model import Facts, Scene, of_tones, taught
from wli.sampling import zero_filled
from wli.signals import STANDARD_SIZE
from wli.trials.trial import Component, Sampling

BINS = (-12, 6, 19)
"""The FFT bins of the tones, the weak one last. On a bin, a tone of a whole record has no sidelobes."""
FREQUENCIES, AMPLITUDES = np.divide(BINS, STANDARD_SIZE).tolist(), (1.0, 1.2, 0.35)
BAND = (-0.51, 0.51)


def _false_peaks(facts: Facts) -> str:
    if facts["false_peak"] < 1e-9:
        return f"With no sample missing there is **no false peak**. The weak tone stands at {facts['weak']:.2f}."
    return f"The highest false peak is **{facts['false_peak']:.2f}**, and the weak tone stands at {facts['weak']:.2f}."


@taught(
    title="Why the FFT fails on gaps",
    paragraphs=(
        "A *tone* is one complex sinusoid. This record is three tones, two strong and one weak, at 59 "
        "instants. With every sample in hand, its DFT shows three peaks and nothing else.",
        "Now some samples go missing. The FFT needs a number at every instant, so the usual remedy is to put "
        "zeros in the *holes*. That multiplies the record by a *mask* of ones and zeros, and so replaces each "
        "peak by a copy of the mask's own spectrum.",
        "Drag the slider to the left. A cross marks the true value of a missing sample, which no method sees.",
    ),
    equation=r"\widehat{m \cdot y} = \tfrac1N\, \hat m * \hat y",
    symbols=(
        "$y$ is the whole record of $N$ samples, $m$ the mask, a hat the DFT, and $*$ circular convolution. The "
        "charts divide each DFT by $M$, the number of samples kept."
    ),
    controls=(Parameter(59, "Samples kept M", "Of 59, at random.", (8, 59)),),
    rows=("0", "0", "1", "1", "2", "2", "2"),
    answering=2,
    reading=_false_peaks,
    question="With 20 samples kept and no noise at all, does the weak tone still stand above the false peaks?",
    choices=("Yes: there is no noise", "No: the holes act like noise"),
    right=1,
    probe=(20,),
    answer=lambda start, probe: (
        f"False peaks reach {probe['false_peak']:.2f}, and the weak tone has only {probe['weak']:.2f}. The "
        "false peaks are the strong tones, leaking through the mask. We need a better fill than zeros."
    ),
)
def lesson(kept: int) -> Scene:
    scene = of_tones(map(Component, FREQUENCIES, AMPLITUDES, (0.0, 60.0, 150.0)), Sampling(kept=kept))
    bins, experiment = np.arange(STANDARD_SIZE) - STANDARD_SIZE // 2, scene.experiment
    spectrum, of_mask = (
        np.abs(np.fft.fft(record))[bins] / kept for record in (zero_filled(experiment.samples), experiment.observed)
    )
    weak, false_peak = spectrum[bins == BINS[-1]].item(), spectrum[~np.isin(bins, BINS)].max()

    axes = frequency_title(experiment), "Magnitude"
    mask = Chart("The DFT of the mask", *axes, x_range=BAND, y_range=(-0.06, 1.1))
    mask.stems(bins / STANDARD_SIZE, of_mask, "kept")
    span = -0.08, max(1.5, 1.1 * spectrum.max())
    dft = Chart("The DFT of the record, with zeros in its holes", *axes, x_range=BAND, y_range=span)
    dft.stems(bins / STANDARD_SIZE, spectrum, "fourier", "zero-filled")
    dft.markers(FREQUENCIES, AMPLITUDES, "truth", "true tones", size=12)
    dft.line(BAND, [false_peak] * 2, "bound", "highest false peak", hoverinfo="skip")
    dft.point_out(FREQUENCIES[-1], max(weak, AMPLITUDES[-1]), "the weak tone", left=True)
    return scene.showing(charts.record(scene), mask, dft, spectrum=spectrum, weak=weak, false_peak=false_peak)
