"""Prices, and the landscape."""

import numpy as np

from wli.figures import weights as why
from wli.figures.chart import Chart
from wli.scenario import studies
from wli.scenario.lessons.scene import Scene
from wli.trials.measures import merit_of
from wli.trials.method import Method
from wli.ui.lessons.figures import pieces


def uneven(scene: Scene) -> list[Chart]:
    outcome = scene.second
    assert outcome.weights is not None
    return [
        pieces.matrix(scene, "The matrix; holes are grey"),
        why.sample_price_chart(scene.experiment, outcome.lifting, outcome.weights),
        pieces.record(scene, outcome.signal),
    ]


def price(scene: Scene) -> list[Chart]:
    chart = why.price_chart(scene.experiment, scene.second, scene.scenario.second)
    return [pieces.with_room_for_stems(chart).without("zero-filled FFT"), pieces.record(scene, scene.second.signal)]


def adaptive(scene: Scene) -> list[Chart]:
    experiment, facts, method = scene.experiment, scene.facts, scene.scenario.second
    singular = pieces.singular({"recovered": ("recovered", facts["values"])}, 1e-5)
    singular.line([0, 31], [facts["smoothing"]] * 2, "bound", "ε")
    frequencies, image = studies.prices_by_round(scene.scenario.trial, method)
    so_far = np.where(np.arange(len(image))[:, None] <= facts["number"], image, np.nan)  # The end is the answer.
    return [
        why.price_chart(experiment, facts["outcome"], method).without("zero-filled FFT"),
        why.rounds_chart(experiment, frequencies, so_far, facts["number"]).without("this round"),
        singular,
    ]


def landscape(scene: Scene) -> list[Chart]:
    facts = scene.facts
    close = Chart("A close look along the map's axis", "Distance from the truth", "Above the truth (%)")
    close.line(facts["distances"], 100 * facts["rises"], "weighted")
    close.markers([0], [0], "truth", size=15)
    close.markers([facts["floor"][0]], [100 * facts["floor"][1]], "recovered", size=9)
    merits = (merit_of(scene.scenario.trial, method) for method in (scene.scenario.second, Method()))
    return [why.landscape_chart(facts["landscape"], with_first=False), close, why.merit_chart(*merits)]


def measured(scene: Scene) -> list[Chart]:
    chart = why.price_chart(scene.experiment, scene.second, scene.scenario.second, truth=False)
    return [chart.without("recovered"), pieces.record(scene, scene.second.signal)]
