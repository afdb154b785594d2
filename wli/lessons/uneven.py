"""On a mask that thins out, weights make the end of the record cheap."""

from wli.base.parameters import Parameter, changed
from wli.figures import weights as why
from wli.lessons import charts
from wli.lessons.model import HANKEL, Scene, taught, verdict
from wli.scenario import prices
from wli.scenario.effects import error_words
from wli.scenario.presets import OPENING


@taught(
    title="Uneven masks",
    paragraphs=(
        "Real masks are rarely even. A scan is cut short, or a battery fades, and the record thins out towards "
        "its end. Then the top left of the matrix is well observed, and the bottom right is mostly holes.",
        "Weights set a *price* on each sample: the weighted nuclear norm of its stripe alone. The programme "
        "works hardest to keep the rank low where the price is high.",
        "The slider goes from *uniform weights*, which are the same as none, to the mask weights of the last "
        "lesson. The paper calls these two methods EMaC and WLi-EMaC. It gives no recipe for its weights, so "
        "ours stand in for them.",
    ),
    equation=r"\text{price of sample } n = \lVert W_L\, A_n\, W_R^H \rVert_*",
    symbols=(
        r"$A_n$ marks the stripe of sample $n$, $W_L$ and $W_R$ weight rows and columns, and $\lVert\cdot\rVert_*$ "
        "is the nuclear norm. The chart divides it by its value for uniform weights, and scales the highest to 1."
    ),
    controls=(Parameter(0.0, "Strength", "The power to which the weights are raised.", (0.0, 1.5), step=0.05),),
    rows=("0 1", "2 2"),
    reading=lambda f: f"The last sample's price is **{f['last_price']:.2g}**, and the record is {verdict(f['error'])}.",
    question="Most holes are at the end. To fill them, should the weights there be raised or lowered?",
    choices=("Raised: that is where help is needed", "Lowered: let the well observed part decide"),
    right=1,
    probe=(1.0,),
    answer=lambda start, probe: (
        f"At strength 1 the last price is {probe['last_price']:.2g}, and the error is "
        f"{error_words(probe['error'])}, against {error_words(start['error'])} at 0. The dense part finds the "
        "tones, and the tones then fill the rest."
    ),
)
def lesson(strength: float) -> Scene:
    scene = Scene(changed(OPENING, {"trial.seed": 6, "second.strength": strength}))
    return scene.showing(
        charts.matrix(scene, "The matrix; holes are grey"),
        why.sample_price_chart(scene.experiment, HANKEL, scene.second.weights),
        charts.record(scene, scene.second.signal),
        error=scene.second.error,
        last_price=prices.of_samples(HANKEL, scene.second.weights)[-1],
    )
