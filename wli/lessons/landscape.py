"""The objective about the truth, and the certificate that says whether the truth is its floor."""

import numpy as np

from wli.base.parameters import Parameter, changed
from wli.figures import weights as why
from wli.figures.chart import Chart
from wli.lessons.model import Facts, Scene, taught
from wli.scenario.landscape import landscape_of
from wli.scenario.presets import DEFAULT
from wli.trials import views
from wli.trials.measures import merit_of

CLOSE_LOOK = np.linspace(-0.5, 2, 26)
"""The points along a line through the landscape, on which the truth lies at 0 and the answer at 1."""
CORNER_REACH = 0.02


def _floor(facts: Facts) -> str:
    if facts["is_optimal"]:
        return "The floor is **the truth itself**: every step away from it leads uphill."
    away, lower = (np.format_float_positional(100 * abs(n), 2, fractional=False, trim="-") for n in facts["floor"])
    return f"The floor is **{away}%** away from the truth, and **{lower}%** lower, so the solver passes the truth by."


@taught(
    title="The landscape",
    paragraphs=(
        "Think of each way to fill the holes as a place on a map, and of its weighted nuclear norm, the "
        "*objective*, as the height there. The solver goes to the lowest place, *the floor*. This map is a flat "
        "slice through the truth, the floor, and the fill with zeros.",
        "The truth sits at a sharp corner, as all matrices of low rank do. The slider brings in adaptive weights, "
        "which make that corner steeper. The close look shows the ground on either side of it.",
        r"A slice cannot show every direction. The *certificate* $\lVert Z\rVert$ is one number that does. Below "
        "1, every change to the holes leads uphill from the truth, so the solver finds it. Above 1, some change "
        "leads downhill.",
    ),
    equation=r"W_L^H\,(U V^H + Z)\,W_R \allowbreak\ \text{sums to 0 on each missing stripe}",
    symbols=(
        "For the curious: this says that the truth is a level point. $U$ and $V$ are the singular vectors of its "
        r"weighted matrix, and $Z$ is any matrix with $U^H Z = 0$ and $Z V = 0$. The certificate is the least "
        r"$\lVert Z\rVert$, or largest singular value, that will do."
    ),
    controls=(Parameter(0.0, "Strength", "Go slowly: all the change is below 0.2.", (0.0, 1.0), step=0.01),),
    rows=("0 0", "0 0", "0 0", "1 2", "1 2"),
    reading=_floor,
    question="As the strength rises, how does the floor come to the truth?",
    choices=("Ever closer, but never exactly", "It lands on it exactly, and stays", "Only at strength 1"),
    right=1,
    probe=(0.3,),
    answer=lambda start, probe: (
        f"By strength 0.3, ‖Z‖ has fallen from {start['norm']:.2f} to {probe['norm']:.2f}. Once it is "
        "below 1, the corner holds the floor. Unlike the scores, the certificate always tells which way a case "
        "goes."
    ),
)
def lesson(strength: float) -> Scene:
    scene = Scene(changed(DEFAULT, {"second.strength": strength}))
    truth, ours, found = scene.experiment.truth, scene.second, merit_of(DEFAULT.trial, scene.scenario.second)
    assert found is not None
    # Once the answer is the truth there is no such line, so the map's own axis is used.
    aim, reach = (scene.first, CORNER_REACH) if found.is_optimal else (ours, ours.error)
    line = truth + np.outer(CLOSE_LOOK, aim.signal - truth) * reach / aim.error
    heights = np.array([views.weighted_singular_values(record, ours).sum() for record in (truth, ours.signal, *line)])
    _, of_answer, *rises = heights / heights[0] - 1
    floor = (0.0, 0.0) if found.is_optimal else (ours.error, of_answer)

    close = Chart("A close look along the map's axis", "Distance from the truth", "Above the truth (%)")
    close.line(reach * CLOSE_LOOK, np.multiply(100, rises), "weighted")
    close.markers([0], [0], "truth", size=15)
    close.markers([floor[0]], [100 * floor[1]], "recovered", size=9)
    return scene.showing(
        why.landscape_chart(landscape_of(scene.experiment, scene.first, ours), with_first=False),
        close,
        why.merit_chart(scene.scenario.trial, scene.scenario.second),
        distances=reach * CLOSE_LOOK,
        rises=rises,
        floor=floor,
        is_optimal=found.is_optimal,
        norm=found.upper,
        error=ours.error,
    )
