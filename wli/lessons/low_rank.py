"""Each tone lifts to a matrix of rank 1, and a mixture to their sum."""

from dataclasses import replace

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import Parameter
from wli.figures import matrices
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, TONES, Scene, of_tones, taught
from wli.signals import STANDARD_SIZE
from wli.solvers.svd import numerical_rank
from wli.trials import views
from wli.trials.trial import Sampling

MOST_ABREAST, GAP = 6, 9
"""Pictures in a row, and the entries between two of them."""


def _pictures(pictures: list[Array]) -> Chart:
    """Side by side in one heat map, with a plus between each two."""
    pitch, abreast = HANKEL.shape[0] + GAP, min(len(pictures), MOST_ABREAST)
    sheet = np.full((pitch * -(-len(pictures) // abreast) - GAP, pitch * abreast - GAP), np.nan)
    corners = [pitch * np.array(divmod(number, abreast)) for number in range(len(pictures))]
    for (top, left), picture in zip(corners, pictures, strict=True):
        sheet[top : top + pitch - GAP, left : left + pitch - GAP] = picture.real
    title = "The matrix of each tone has rank 1"
    chart = matrices.matrix_chart(title, sheet, "", ("", ""), signed=True, span=(-1, 1), showscale=False)
    for top, left in corners[1:]:
        chart.note(left - GAP / 2 - 0.5, top + (pitch - GAP) / 2, "<b>+</b>")
    chart.layout["xaxis"]["range"][0] -= GAP
    chart.aspect, chart.traces[0]["hovertemplate"] = (sheet.shape[1] + GAP) / sheet.shape[0], "%{z:.3g}"
    del chart.layout["plot_bgcolor"]
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis]["visible"] = False
    return chart


@taught(
    title="Why a mixture lifts to low rank",
    paragraphs=(
        "Starting a tone one sample later only multiplies it by a constant. So in the matrix of one tone, every "
        "column is a multiple of the first, and the rank is 1. The multiple is complex, so the real part, which "
        "the pictures show, seems to shift.",
        "Lifting is linear, so the matrix of a mixture is the sum of its tones' matrices. The small pictures "
        "add up to the large one.",
        "The rank is the number of singular values that are not zero. A record of arbitrary numbers would have all 30.",
    ),
    equation=(
        r"{y_n = \sum_{k=1}^{K} b_k z_k^n,} \qquad\allowbreak "
        r"{\mathcal{L}(y)_{ij} = \sum_{k=1}^{K} b_k\, z_k^{\,i}\, z_k^{\,j}}"
    ),
    symbols=(
        "$K$ is the number of tones. Tone $k$ starts at $b_k$ and is multiplied by $z_k$ at each step. If "
        "$|z_k| < 1$ it decays, at the rate that we call *damping*. Each term of the matrix is a column times a row."
    ),
    controls=(
        Parameter(3, "Tones K", "Each step adds one tone.", (1, 12)),
        Parameter(0.0, "Damping", "Decay per sample.", (0.0, 0.1), step=0.01),
    ),
    played=0,
    rows=("0 0", "0 0", "1 2", "1 2", "1 2", "3 3", "3 3"),
    answering=2,
    reading=lambda f: f"With K = {f['count']}, the 30 × 30 matrix has rank **{f['rank']}**.",
    question="What is the rank for 5 tones with a damping of 0.05?",
    choices=("5", "10", "30: decay spoils it"),
    right=0,
    probe=(5, 0.05),
    answer=lambda start, probe: (
        f"The rank is {probe['rank']}. A decay only makes |z| less than 1, and a shift still multiplies by z."
    ),
)
def lesson(count: int, damping: float) -> Scene:
    tones, whole = [replace(tone, damping=damping) for tone in TONES[:count]], Sampling(kept=STANDARD_SIZE)
    scene = of_tones(tones, whole)
    values = views.singular_values(scene.experiment.truth, HANKEL)
    pictures = [HANKEL.lift(of_tones([tone], whole).experiment.truth) for tone in tones]
    return scene.showing(
        _pictures(pictures),
        charts.matrix(scene, "Their sum"),
        charts.singular({"truth": (None, values)}, 1e-5),
        charts.record(scene),
        rank=numerical_rank(values),
        count=count,
        pictures=pictures,
    )
