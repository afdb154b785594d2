"""Band weights make the tones in some bands cheap."""

import numpy as np

from wli.base.parameters import Parameter, changed
from wli.figures import weights as why
from wli.lessons import charts
from wli.lessons.model import Scene, taught, verdict
from wli.scenario import prices
from wli.scenario.effects import error_words
from wli.scenario.presets import PRESETS
from wli.trials.designs import Band

BAND_REACH = 0.02


@taught(
    title="The price of a tone",
    paragraphs=(
        "The programme explains the samples with the cheapest set of tones that it can find. So ask what one "
        "tone of amplitude 1 costs, its *price*. With uniform weights every frequency costs the same, and a crowd of "
        "small false tones can undercut the true ones.",
        "If the weights are full matrices, not only diagonal ones, the price can depend on frequency. Suppose "
        "that you expect the tones in certain bands, from physics or an earlier measurement. *Band weights* make "
        "those bands cheap.",
        "The bands start beside the true tones, and the programme puts false ones in them. Slide the bands onto "
        "the diamonds. The green stems are the tones that make up the solver's fill.",
    ),
    equation=r"\text{price}(f) = \lVert W_L\, a(f) \rVert \cdot \lVert W_R\, \overline{b(f)} \rVert",
    symbols=(
        "A tone of frequency $f$ lifts to one column $a(f)$ times one row $b(f)$, both samples of that tone. $W_L$ "
        r"and $W_R$ are the weights, a bar is the conjugate, and $\lVert\cdot\rVert$ is length."
    ),
    controls=(
        Parameter(
            0.06, "Bands off by", "Cycles per sample. Each band reaches 0.02 to either side.", (0.0, 0.08), step=0.005
        ),
    ),
    rows=("0", "1"),
    reading=lambda f: f"The dearest true tone costs **{f['dearest']:.2g}**, and the record is {verdict(f['error'])}.",
    question=(
        "Six tones from 20 samples are too many for uniform weights. Must the bands be centred exactly on the tones?"
    ),
    choices=("Yes: a tone is one exact frequency", "No: each tone need only lie inside a band"),
    right=1,
    probe=(0.01,),
    answer=lambda start, probe: (
        f"With the bands off by 0.01, the error is {error_words(probe['error'])}: within a band the samples settle "
        f"the frequency. Bands that miss the tones give {error_words(start['error'])}, against "
        f"{error_words(start['uniform_error'])} with no bands at all."
    ),
)
def lesson(shift: float) -> Scene:
    """Bands that lie `shift` above the tones."""
    known = PRESETS["Prior knowledge: bands"].scenario
    true = [tone.frequency for tone in known.trial.signal.components]
    bands = tuple(Band(round(f + shift - BAND_REACH, 4), round(f + shift + BAND_REACH, 4)) for f in true)
    scene = Scene(changed(known, {"second.bands": bands}))
    return scene.showing(
        charts.false_and_true_tones(why.price_chart(scene.experiment, scene.second, scene.scenario.second)),
        charts.record(scene, scene.second.signal),
        dearest=np.interp(true, *prices.of_tones(scene.experiment, scene.second)).max(),
        error=scene.second.error,
        uniform_error=scene.first.error,
    )
