"""Samples of high leverage recover a record where others do not."""

from collections.abc import Mapping

import numpy as np

from wli.base.parameters import Parameter
from wli.experiments.results import Results
from wli.figures import curves
from wli.figures.chart import Chart
from wli.figures.methods import Style
from wli.lessons import charts
from wli.lessons.model import HANKEL, Scene, taught, verdict
from wli.leverage import leverage
from wli.scenario.effects import error_words
from wli.scenario.model import Scan, Scenario
from wli.scenario.scans import plans
from wli.trials.method import Method
from wli.trials.trial import Sampling, Signal, Trial

MASKS = {"low-leverage": "Low scores", "uniform": "Any", "leverage": "High scores"}
REPEAT = f"Run {plans.REPEATS} times"


def _by_mask(placed: Mapping[str, Results]) -> tuple[str, Chart]:
    names = {(kind,): name for kind, name in MASKS.items()}
    chart = curves.rates_by_kind(
        "Many draws, with 95% intervals", "Samples kept", placed[REPEAT], {"first": Style("", "recovered")}, names
    )
    tallies = [placed[REPEAT].tally("first", cell) for cell in names]
    if not all(tally.solved for tally in tallies):
        return "One draw can be luck. Try all three choices on the same 100 mixtures.", chart
    low, even, high = (f"**{tally.recovered}** of {tally.solved}" for tally in tallies)
    return f"Low scores recover {low}, any samples {even}, and high scores {high}.", chart


@taught(
    title="Keep the samples that matter",
    paragraphs=(
        "Four tones die away, and you may keep only 20 of their 59 samples. Choose which: mostly those of low "
        "leverage score, any at all, or mostly those of high score. The programme fills in the rest.",
        "The choice is random, with chances that follow the scores. So see it once, and then run it 100 times.",
        "The scores come from the true record, which a real measurement would not have. But knowing that the "
        "tones decay is enough to guess their shape. That is why magnetic resonance scans sample densely at "
        "the start.",
    ),
    equation=r"p_n \propto 1/\mu_n, \qquad p_n \propto 1, \qquad p_n \propto \mu_n",
    symbols=r"$p_n$ is the chance that sample $n$ is kept, under each of the three choices, and $\mu_n$ is its score.",
    controls=(
        Parameter(1, "Keep", "Which samples are most likely to be kept.", (0, 2), choices=(*MASKS.values(),)),
        Parameter(0.1, "Damping", "Decay per sample. At 0 the scores are all alike.", (0.0, 0.1), step=0.02),
    ),
    rows=("0 0", "1 2"),
    reading=lambda f: (
        f"The kept samples hold **{f['held']:.0%}** of the total score, and the record is {verdict(f['error'])}."
    ),
    question="The late samples are faint, and have low scores. Which 20 samples recover the whole record?",
    choices=("Low scores: faint samples are hard to guess", "Any 20 do equally well", "High scores"),
    right=2,
    probe=(2, 0.1),
    answer=lambda start, probe: (
        f"With high scores the error is {error_words(probe['error'])}, against {error_words(start['error'])} "
        "with any samples. The early samples fix the subspaces, and those fix the rest. Then set the damping to "
        "0: with equal scores the choice no longer matters."
    ),
)
def lesson(choice: int, damping: float) -> Scene:
    """Keep 20 samples by the mask with that number in `MASKS`."""
    trial = Trial(Signal(count=4, damping=damping), Sampling(list(MASKS)[choice], 20), seed=0)
    many = Scan(draws="many", trials=plans.REPEATS)
    scene = Scene(
        Scenario(trial), {REPEAT: plans.study_plan(trial, {"first": Method()}, {"mask": [*MASKS]}, many)}, _by_mask
    )
    scored, observed = leverage(scene.experiment.truth, HANKEL), scene.experiment.observed
    scores = charts.scores(scene, scored)
    scores.markers(np.flatnonzero(observed), scored.scores[observed], "kept", "kept")
    held = scored.scores[observed].sum() / scored.scores.sum()
    return scene.showing(charts.record(scene, scene.first.signal), scores, held=held, error=scene.first.error)
