"""A sample's leverage score, and the singular vectors that it comes from."""

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import Parameter
from wli.figures import theme
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, Scene, of_tones, taught
from wli.leverage import leverage, subspaces
from wli.signals import STANDARD_SIZE
from wli.trials.trial import Component, Sampling


def _subspace(title: str, axis: str, vectors: Array, crossed: tuple[int, int]) -> Chart:
    places, sizes = np.arange(len(vectors)), np.linalg.norm(vectors, axis=1)
    top = max(0.4, 1.1 * sizes.max())
    chart = Chart(title, axis, "", x_range=(-0.5, places.size - 0.5), y_range=(-0.7 * top, top))
    edges, heights = np.repeat(np.add(crossed, (-0.5, 0.5)), 2), top * np.array([-1, 1, 1, -1])
    chart.area(edges, heights, "band", "crossed by the stripe", theme.tinted(theme.SELECTED), colour=theme.MARK)
    for vector in vectors.T:
        chart.line(places, vector.real, "between", "the two vectors, real part", width=2, hoverinfo="skip")
    chart.line(places, sizes, "weighted", "their joint size")
    return chart


@taught(
    title="Leverage: which samples matter",
    paragraphs=(
        "These two tones die away. Their matrix has rank 2, so its SVD has two left singular vectors $U$ and two "
        "right ones $V$. They span its two *subspaces*: every column is a mix of the first pair, and every row "
        "of the second.",
        "A sample's stripe crosses some rows and some columns. Its *leverage score* measures how large the "
        "singular vectors are there. A high score means that the sample tells much about the subspaces, so it "
        "is costly to lose.",
        "Move the sample along the record, and watch the shaded rows and columns.",
    ),
    equation=r"\mu_n = \frac{N}{K}\max\big\{\lVert U^H A_n\rVert_F^2,\ \lVert A_n V\rVert_F^2\big\}",
    symbols=(
        r"$\mu_n$ is the score of sample $n$, out of $N$, for $K$ tones. $A_n$ is zero but for equal entries on the "
        r"stripe, whose squares sum to 1. $\lVert\cdot\rVert_F^2$ is the sum of squared magnitudes."
    ),
    controls=(
        Parameter(0.1, "Damping", "Decay per sample, of both tones.", (0.0, 0.2), step=0.01),
        Parameter(6, "Sample n", "The sample whose stripe is outlined.", (0, 58)),
    ),
    played=1,
    rows=("0 1", "0 2", "3 3"),
    answering=3,
    reading=lambda f: (
        f"Sample {f['sample']} scores **{f['score']:.2f}**. The scores run from {f['lowest']:.2f} to "
        f"{f['highest']:.2f}."
    ),
    question="Here the early samples score highest. Which do when the tones are steady, at a damping of 0?",
    choices=("Still the early ones", "The middle ones, with the longest stripes", "None: all score about the same"),
    right=2,
    probe=(0.0, 6),
    answer=lambda start, probe: (
        f"All lie between {probe['lowest']:.2f} and {probe['highest']:.2f}, because steady tones are as large in "
        "one row as in another. The next lesson asks whether high scores really help recovery."
    ),
)
def lesson(damping: float, sample: int) -> Scene:
    tones = Component(-0.07, 1.0, 0.0, damping), Component(0.16, 1.0, 90.0, damping)
    scene = of_tones(tones, Sampling(kept=STANDARD_SIZE))
    scored, vectors = leverage(scene.experiment.truth, HANKEL), subspaces(scene.experiment.truth, HANKEL)
    crossed = [(places.min(), places.max()) for places in np.nonzero(HANKEL.index == sample)]
    scores = charts.scores(scene, scored).without("missing")
    scores.traces[0]["mode"] = "lines+markers"
    return scene.showing(
        charts.matrix(scene, f"The stripe of sample {sample}"),
        *map(_subspace, ("Subspace U", "Subspace V"), ("Row i", "Column j"), vectors, crossed),
        scores,
        scored=scored,
        sample=sample,
        score=scored.scores[sample],
        lowest=scored.scores.min(),
        highest=scored.scores.max(),
        vectors=vectors,
        crossed=crossed,
    )
