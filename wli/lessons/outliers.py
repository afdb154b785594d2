"""Some samples are grossly wrong, and weights on the samples find them."""

from wli.base.parameters import Parameter, changed
from wli.figures import recovery
from wli.figures import weights as why
from wli.lessons import charts
from wli.lessons.model import Scene, taught, verdict
from wli.scenario.effects import error_words
from wli.scenario.presets import PRESETS
from wli.trials.method import Method


@taught(
    title="Samples that are wrong",
    paragraphs=(
        "A click or a broken sensor *spoils* a sample, and nobody says which. A record that passes through such a "
        "sample cannot have low rank, so the programme must be free to *reject* some.",
        "It may now miss any kept sample, but pays a price for each unit of that misfit. A sum of sizes favours a few "
        "large misfits, just as the nuclear norm favours a few tones. With uniform weights this is *Robust EMaC*.",
        "The red diamonds are spoilt, and the green squares frame the samples that the programme rejected.",
    ),
    equation=r"\min_g\ \lVert W_L \mathcal{L}(g) W_R^H \rVert_* + {\sum_{n \in \Omega} \lambda_n\, |g_n - \tilde y_n|}",
    symbols=(
        r"$\tilde y_n$ are the samples at the kept places $\Omega$, and $g_n$ the candidate's values there. "
        r"$\lambda_n$ is the price of a misfit at sample $n$. The first part is the weighted nuclear norm."
    ),
    controls=(
        Parameter(5, "Samples spoilt", "So many of the 45 kept samples are wrong.", (0, 10)),
        Parameter(1.0, "Price of outliers", "A factor on the price of every sample.", (0.5, 2.0), step=0.1),
        Parameter(
            0, "Weights", "Adaptive ones also learn a price for each sample.", (0, 1), choices=("Uniform", "Adaptive")
        ),
    ),
    rows=("0", "1"),
    reading=lambda f: (
        f"The programme rejects **{f['caught']}** of the spoilt samples and **{f['wronged']}** of the sound ones. "
        f"The record is {verdict(f['error'])}."
    ),
    question="Five samples are spoilt, and uniform weights reject many sound ones too. What recovers the record?",
    choices=(
        "A higher price for all samples",
        "A lower price for all samples",
        "Weights that are learnt",
    ),
    right=2,
    probe=(5, 1.0, 1),
    answer=lambda start, probe: (
        f"Adaptive weights reject just the {probe['caught']} spoilt samples, and the error falls from "
        f"{error_words(start['error'])} to {error_words(probe['error'])}. They make the true tones cheap to keep, and "
        "the samples that miss them cheap to reject. No one price for all does that here."
    ),
)
def lesson(spoilt: int, price: float, is_adaptive: int) -> Scene:
    method = Method("adaptive" if is_adaptive else "uniform", outliers=True, price=price)
    scene = Scene(changed(PRESETS["Spoilt samples"].scenario, {"trial.sampling.spoilt": spoilt, "second": method}))
    experiment, outcome = scene.experiment, scene.second
    return scene.showing(
        recovery.with_rejected(charts.record(scene, outcome.signal), experiment, outcome.rejected),
        why.misfit_price_chart(experiment, outcome),
        caught=(outcome.rejected & experiment.spoilt).sum(),
        wronged=(outcome.rejected & experiment.sound).sum(),
        error=outcome.error,
    )
