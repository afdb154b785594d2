"""A record is written into a Hankel matrix, stripe by stripe."""

import numpy as np

from wli.base.arrays import Array
from wli.base.parameters import Parameter
from wli.figures import theme
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import HANKEL, TONES, Facts, Scene, of_tones, taught
from wli.trials.trial import Sampling


def _stripe(facts: Facts) -> str:
    entries = f"**{facts['entries']}** {'entry' if facts['entries'] == 1 else 'entries'}"
    what = f"fills {entries}" if facts["is_kept"] else f"is missing, and leaves {entries} grey"
    return f"Sample {facts['sample']}, outlined in both charts, {what}."


def _only(chart: Chart, shown: Array) -> Chart:
    """Leave the other entries blank, and the holes among these grey."""
    values, hole = chart.traces[0], [[0, theme.HOLE], [1, theme.HOLE]]
    holes = np.where(shown & np.isnan(values["z"]), 0, np.nan).astype(np.float32)
    chart.add({"type": "heatmap", "z": holes, "name": "", "colorscale": hole, "showscale": False, "hoverinfo": "skip"})
    values["z"] = np.where(shown, values["z"], np.float32(np.nan))
    chart.layout["plot_bgcolor"] = theme.BLANK
    return chart


@taught(
    title="From a record to a matrix",
    paragraphs=(
        "To fill the holes well, we need something that a mixture of tones has and other records lack. It shows "
        "once the record is written into a matrix.",
        "Row 0 holds samples 0 to 29, row 1 holds samples 1 to 30, and so on. This is the record's *Hankel "
        "matrix*, and making it is called *lifting*. Each sample is copied along one slanting *stripe*.",
        "Press play, and watch the matrix being written. The colour of an entry is its real part.",
    ),
    equation=r"\mathcal{L}(y)_{ij} = y_{i+j}",
    symbols=(
        r"$y_n$ is sample $n$ of the record. $\mathcal{L}(y)$ is the lifted matrix, and $\mathcal{L}(y)_{ij}$ its "
        "entry in row $i$ and column $j$."
    ),
    controls=(
        Parameter(8, "Samples written", "How much of the record has been copied.", (1, 59)),
        Parameter(59, "Samples kept M", "Of 59, at random.", (8, 59)),
    ),
    played=0,
    rows=("0", "1", "1"),
    answering=1,
    reading=_stripe,
    question="Keep only 30 samples, and write the whole record. Where are the holes in the matrix?",
    choices=("Scattered all over it", "In whole rows", "In whole stripes"),
    right=2,
    probe=(59, 30),
    answer=lambda start, probe: (
        f"The {probe['missing']} missing samples leave {probe['holes']} entries grey, always a whole stripe at a "
        "time. So filling the record is the same task as *completing* this matrix."
    ),
)
def lesson(written: int, kept: int) -> Scene:
    scene = of_tones(TONES[:2], Sampling(kept=kept))
    missing = ~scene.experiment.observed[:written]
    return scene.showing(
        charts.record(scene),
        _only(charts.matrix(scene, "The Hankel matrix, 30 × 30"), HANKEL.index < written),
        sample=written - 1,
        entries=HANKEL.counts[written - 1],
        is_kept=not missing[-1],
        missing=missing.sum(),
        holes=HANKEL.counts[:written][missing].sum(),
    )
