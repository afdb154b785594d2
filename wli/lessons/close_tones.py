"""Double Hankel shows the second of two close tones more strongly."""

import math

from wli.base.parameters import Parameter, changed
from wli.figures import curves
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import Scene, of_tones, taught
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario.scans import bundled, plans
from wli.signals import STANDARD_SIZE
from wli.trials import views
from wli.trials.trial import Component

FIRST_FREQUENCY = 0.1


@taught(
    title="Double Hankel and close tones",
    paragraphs=(
        "The DFT of $N$ samples merges two tones that are less than about one *bin*, $1/N$, apart. Their Hankel "
        "matrix still has rank 2, but its second singular value shrinks as they approach.",
        "There is more than one way to lift. A steady tone, read backwards and conjugated, is the same tone "
        "with another phase. *Double Hankel* sets that second view beside the first, which keeps the rank "
        "unless the tones decay. It raises the second singular value only for close tones.",
        "Two charts are of one whole record. The last one counts recoveries from just 10 samples, over "
        "100 random pairs and masks at each separation. The paper calls the two methods EMaC and DEMaC.",
    ),
    equation=r"\big[\ y_{i+j}\ \big|\ \overline{y_{N-1-i-j}}\ \big]",
    symbols=(
        "$y_n$ is sample $n$ of $N$. $i$ counts the rows, and $j$ the columns of each half. A bar is the conjugate. "
        r"$\sigma_1$ and $\sigma_2$ are the two largest singular values."
    ),
    controls=(
        Parameter(
            2.0, "Separation (FFT bins)", "The tones are a quarter turn apart in mid-record.", (0.1, 2.0), step=0.1
        ),
    ),
    rows=("0 1", "2 2"),
    answering=1,
    reading=lambda f: (
        f"Here σ₂/σ₁ is **{f['hankel_ratio']:.2g}** for Hankel and **{f['double_ratio']:.2g}** for double Hankel."
    ),
    question="At 0.3 of a bin the FFT shows one peak. Which lifting shows the second tone more strongly?",
    choices=("Hankel", "Double Hankel", "Neither: the samples are the same"),
    right=1,
    probe=(0.3,),
    answer=lambda start, probe: (
        f"Double Hankel's σ₂/σ₁ is {probe['double_ratio'] / probe['hankel_ratio']:.1f} times Hankel's. Over "
        f"many draws it recovers {min(probe['rates'][1]):.0%} to {max(probe['rates'][1]):.0%}, and Hankel "
        f"{min(probe['rates'][0]):.0%} to {max(probe['rates'][0]):.0%}. Neither does worse as the tones "
        "approach: without noise, a small σ₂ does no harm."
    ),
)
def lesson(separation: float) -> Scene:
    """Two tones `separation` FFT bins apart, a quarter turn out of phase in the middle of the record."""
    gap, many = separation / STANDARD_SIZE, bundled.CLOSE_TONES
    phase = math.remainder(90 - 360 * gap * (STANDARD_SIZE - 1) / 2, 360)
    pair = Component(FIRST_FREQUENCY), Component(FIRST_FREQUENCY + gap, 1.0, phase)
    scene = Scene(changed(many, {"trial": of_tones(pair, many.trial.sampling).scenario.trial}))
    truth, plan = scene.experiment.truth, plans.scan_plan(many)
    hankel, double = (views.singular_values(truth, outcome.lifting) for outcome in (scene.first, scene.second))
    (frequencies, heights), placed = fourier_amplitudes(truth), plan.by_place(bundled.results(plan))

    fft = Chart("The FFT of all 59 samples", "Frequency (bins)", "Amplitude", x_range=(-2.5, 4.5), y_range=(0, 1.6))
    fft.line((frequencies - FIRST_FREQUENCY) * STANDARD_SIZE, heights, "fourier", "FFT", dash="solid")
    fft.markers([0, separation], [1, 1], "truth", "true", size=12)
    singular = Chart("Leading singular values", "Index i", "σᵢ / σ₁", x_range=(0.7, 4.3), y_range=(-0.05, 1.08))
    singular.layout["xaxis"]["dtick"] = 1
    for values, style in zip((hankel, double), charts.styles(scene).values(), strict=True):
        curves.method_line(singular, style, [1, 2, 3, 4], values[:4] / values[0])
    return scene.showing(
        fft,
        singular,
        charts.rates(scene, "Separation (bins)", placed, separation),
        heights=heights,
        hankel_ratio=hankel[1] / hankel[0],
        double_ratio=double[1] / double[0],
        rates=[[placed.tally(slot, values).rate for values in plan.levels] for slot in ("first", "second")],
    )
