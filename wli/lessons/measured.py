"""Spectral weights on the sound of a guitar."""

from wli.base.parameters import Parameter, changed
from wli.figures import weights as why
from wli.lessons import charts
from wli.lessons.model import Scene, taught
from wli.scenario.effects import error_words
from wli.scenario.presets import PRESETS


@taught(
    title="Weights for a measured record",
    paragraphs=(
        "A measured record is never a few exact tones. This is 73 ms of two ringing guitar strings, and only 28 of "
        "its 160 samples are kept. The error is taken on the hidden ones.",
        "Even so few samples show roughly where the power lies. *Spectral weights* estimate a power "
        "spectrum from them, and make a tone cheap where that spectrum is high.",
        "At strength 0 the weights are uniform. Raise it, and watch the price become the spectrum upside down.",
    ),
    equation=r"W_L = T^{-0.2}, \quad\allowbreak T_{ij} = \int S(f)\, e^{2\pi i f (i-j)}\, df",
    symbols=(
        "$S(f)$ is the estimated power at the frequency $f$. $T$ is the covariance that neighbouring samples have "
        "under that spectrum. $W_L$ weights the rows, and $W_R$ is built likewise."
    ),
    controls=(Parameter(0.0, "Strength", "The power to which the weights are raised.", (0.0, 2.0), step=0.1),),
    rows=("0", "1"),
    answering=1,
    reading=lambda f: f"The error on the hidden samples is **{error_words(f['error'])}**.",
    question="The weights come from the same samples that uniform weights see. What do they do to the error?",
    choices=("Nothing: they bring no new samples", "They cut it by more than half", "They make the fill exact"),
    right=1,
    probe=(1.0,),
    answer=lambda start, probe: (
        f"It falls from {error_words(start['error'])} to {error_words(probe['error'])}. Uniform weights explain "
        "part of the samples by many weak tones, which are now dear. What is left is sound that the kept samples "
        "do not foretell."
    ),
)
def lesson(strength: float) -> Scene:
    scene = Scene(
        changed(PRESETS["Measured: guitar"].scenario, {"trial.sampling.kept": 28, "second.strength": strength})
    )
    return scene.showing(
        why.price_chart(scene.experiment, scene.second, scene.scenario.second, truth=False).without("recovered"),
        charts.record(scene, scene.second.signal),
        error=scene.second.error,
    )
