"""The course's answer: diagonal weights work through the scores, and full ones through the price of the tones."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from wli.experiments.results import Difference, Tally, rate_interval
from wli.figures.chart import Chart
from wli.lessons.model import MASK_SWITCH, Facts, Scene, taught
from wli.scenario.effects import in_points
from wli.scenario.model import Scenario
from wli.scenario.scans import bundled, plans
from wli.trials.method import Method

STUDIES = bundled.SCANS["designs_thinning"], bundled.SCANS["designs_uniform"]
"""One for each choice of the mask."""
TYPICAL_SEED = 1
"""The first draw that goes as most do, on both masks. It is the one that the workbench opens."""
DIAGONAL = ("uniform", "leverage", "mask")
LABELS = {
    "uniform": "middle right",
    "leverage": "middle left",
    "mask": "top right",
    "spectral": "bottom right",
    "adaptive": "bottom left",
}
"""Where each design's name stands beside its mark, so that no two meet."""


class Standing(NamedTuple):
    """How a design did over the draws."""

    tally: Tally
    gain: Difference
    """Over uniform weights."""
    means: Mapping[str, float]
    """Of each measure."""


@cache
def _standings(study: Scenario) -> dict[str, Standing]:
    plan, standings = plans.scan_plan(study), {}
    placed, (point,) = plan.by_place(bundled.results(plan)), plan.levels
    for slot, method in study.methods.items():
        draws = placed.by_number(slot, point).values()
        means = {name: float(np.mean([draw.measures[name] for draw in draws])) for name in study.scan.measures}
        standings[method.design] = Standing(placed.tally(slot, point), placed.difference(slot, "first", [point]), means)
    return standings


def _against(chart: Chart, measure: str, standings: Mapping[str, Standing]) -> Chart:
    """Each design's rate of success against its mean of that measure. A line joins the diagonal designs."""
    chart.layout["yaxis"] |= {"range": [-0.04, 1.09], "tickformat": ".0%"}
    x, y = np.transpose(sorted((standings[name].means[measure], standings[name].tally.rate) for name in DIAGONAL))
    chart.line(x, y, "guide", hoverinfo="skip")
    for design, (tally, _, means) in standings.items():
        rate, (low, high) = tally.rate, rate_interval(tally.recovered, tally.solved)
        bar = {"array": [high - rate], "arrayminus": [rate - low], "thickness": 1, "width": 0}
        mark = chart.markers([means[measure]], [rate], design, size=13, error_y=bar, hovertemplate="%{x:.3g}: %{y}")
        mark |= {"mode": "markers+text", "text": [design], "textposition": LABELS[design], "cliponaxis": False}
    return chart


def _sum(facts: Facts, design: str) -> str:
    return f"{facts[design].means['missing_scores']:.0f}"


@taught(
    title="Why weights help",
    paragraphs=(
        "The paper explains weights by the leverage scores: lower the sum over the holes, and recovery follows. Here "
        "that is put to the test. Five designs meet the same 200 draws of eight steady tones in 30 samples, and each "
        "mark is one design.",
        "*Leverage weights* are diagonal, like mask weights, and are tuned to lower that sum, though cautiously. On "
        "the mask that thins out, both lower it, and success rises along the dotted line. That is the paper's "
        "mechanism: the weights move the scores to where the samples are.",
        "Adaptive weights are full matrices, and so are *spectral weights*, which come from an estimated spectrum. "
        "They stand far above that line, although they leave the sum as it was. The second chart shows what they "
        "change. Tones that decay are another matter, since there weights can also help by undoing the decay.",
    ),
    equation=(
        r"\sum_{n \notin \Omega} \tilde\mu_n \quad\allowbreak \text{and} \quad\allowbreak "
        r"{\text{price}(f_k) \,/\, \text{price}(f)}"
    ),
    symbols=(
        r"$\tilde\mu_n$ is the weighted score of sample $n$, and $\Omega$ the kept positions. The price is averaged "
        "over the true tones $f_k$, and over all frequencies $f$. Both measures use the truth, which no design sees. "
        "The bars are 95% intervals."
    ),
    controls=(MASK_SWITCH,),
    rows=("0 1",),
    reading=lambda f: (
        f"Mask weights bring the sum from {_sum(f, 'uniform')} to **{_sum(f, 'mask')}**, and the draws recovered "
        f"from {f['uniform'].tally.recovered} to **{f['mask'].tally.recovered}**. Adaptive weights recover "
        f"**{f['adaptive'].tally.recovered}** with a sum of **{_sum(f, 'adaptive')}**."
    ),
    question="On a uniform mask, every sample is as likely to be kept as any other. Which designs still gain much?",
    choices=("All four, as before", "Those that lower the sum", "Those that make the true tones cheap"),
    right=2,
    probe=(1,),
    answer=lambda start, probe: (
        f"With holes everywhere the sum hardly falls, and mask weights gain only {in_points(probe['mask'].gain)}. "
        f"Adaptive weights still gain {100 * probe['adaptive'].gain.estimate:.0f}. **So low scores help where the "
        "mask is uneven, and cheap tones help on both masks.**"
    ),
)
def lesson(mask: int) -> Scene:
    standings = _standings(STUDIES[mask])
    scores = Chart("The paper's way: low scores", "Sum of the holes' scores", "Recovered", x_range=(27, 71))
    price = Chart(
        "Another way: cheap true tones", "Their price, over that of others", "Recovered", log_x=True, x_range=(5e-5, 30)
    )
    price.ticks("xaxis", {0.001: "0.001", 0.01: "0.01", 0.1: "0.1", 1: "1"})
    return Scene(Scenario(replace(STUDIES[mask].trial, seed=TYPICAL_SEED), second=Method("mask"))).showing(
        _against(scores, "missing_scores", standings), _against(price, "tone_price", standings), **standings
    )
