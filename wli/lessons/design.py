"""The student types a formula for the weights, scans its parameter, and tests it on new draws."""

import math
from collections.abc import Mapping
from functools import partial

from wli.base.parameters import Parameter, changed
from wli.experiments.results import Results
from wli.figures.chart import Chart
from wli.lessons import charts
from wli.lessons.model import Facts, Scene, taught, verdict
from wli.scenario.effects import error_words, in_points
from wli.scenario.model import Axis, Scan, Scenario
from wli.scenario.scans import plans
from wli.signals import SUCCESS_ERROR
from wli.trials.method import Method
from wli.trials.trial import Sampling, Signal, Trial

START = Scenario(
    Trial(Signal(count=7), Sampling("thinning", 30), seed=2),
    second=Method("formula"),
    scan=Scan(Axis("p", 0.0, 8.0, 9), draws="many", trials=30),
)
SCAN, TEST = "Scan p", "Test on new draws"


def _fair_test(scene: Scene, placed: Mapping[str, Results]) -> tuple[str, Chart]:
    chart = charts.rates(scene, "p", placed.get(SCAN, Results()), scene.scenario.second["p"])
    if not (gain := placed[TEST].difference("second", "first", [()])).pairs:
        return "Scan p, set it to the best value, and then test that choice.", chart
    ours, uniform = (placed[TEST].tally(slot, ()).recovered for slot in ("second", "first"))
    return (
        f"Of {gain.pairs} new draws, your weights recover **{ours}** and uniform ones **{uniform}**. "
        f"They gain {in_points(gain)}."
    ), chart


def _error_at_two(facts: Facts) -> float:
    return lesson.scene(2.0, facts["formula"]).facts["error"]


def _along_p(start: Facts, probe: Facts) -> str:
    if not probe["has_p"]:
        return f"Your formula has no p, so at every p the record is {verdict(probe['error'])}."
    errors = (error_words(error) for error in (start["error"], _error_at_two(probe), probe["error"]))
    return (
        "With your formula, the error on this draw is {} at p = 0, {} at 2, and {} at 8. ".format(*errors)
        + "Weights that are too steep leave only a few rows that count. Scan p to see the range on many draws."
    )


@taught(
    title="Design weights, and test them",
    paragraphs=(
        "Now the weights are yours. Seven tones are seen at 30 samples that thin out, and you type a formula "
        "for the weight of each row. The columns get theirs by the same formula.",
        "One record proves nothing, so a fair test has three rules. Use many random *draws* of the tones and the "
        "mask. Give every method the same draws. And judge your final choice on new draws, since the best point "
        "of a scan is partly luck.",
        "**Scan p** runs 30 draws at each value of `p`. **Open in Scan** takes your formula to the page where "
        "any control can be scanned.",
    ),
    equation=r"(W_L)_{ii} = (\text{share}_i + 0.02)^{\,p}",
    symbols=(
        "This is the formula that you start from. `share` is the share of row $i$ that was kept, and `p` is a free "
        "number. At 0 the weights are uniform, and at 2 they are the mask weights. The "
        "question mark at the box lists what else a formula may use."
    ),
    controls=(Parameter(0.0, "p", "The formula's free number.", (0.0, 8.0), step=0.5),),
    rows=("0 1", "2 2"),
    answering=1,
    reading=lambda f: f"On this one draw the record is {verdict(f['error'])}.",
    question="On this draw, does your formula do better at p = 8 than at p = 2?",
    choices=("Yes: the steeper, the better", "No: there is a best range"),
    right=lambda probe: 0 if max(probe["error"], SUCCESS_ERROR) < _error_at_two(probe) else 1,
    probe=(8.0,),
    answer=_along_p,
    with_formula=START,
)
def lesson(p: float, formula: str = START.second["formula"]) -> Scene:
    scenario = changed(START, {"second.p": p, "second.formula": formula})
    outcome, has_p = Scene(scenario).second, "p" in scenario.second.in_use
    studies = {SCAN: plans.scan_plan(scenario)} if has_p else {}
    studies[TEST] = plans.repeat_plan(scenario, plans.FRESH_SEEDS, ())
    scene = Scene(scenario, studies, partial(_fair_test, Scene(scenario)))
    return scene.showing(
        charts.row_weights(scene),
        charts.record(scene, outcome.signal if outcome.converged else None),
        error=outcome.error if outcome.converged else math.nan,
        formula=formula,
        has_p=has_p,
    )
