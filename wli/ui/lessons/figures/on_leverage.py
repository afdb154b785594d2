"""Scores, and what they say of recovery."""

from typing import Any

import numpy as np

from wli.base.arrays import Array
from wli.experiments.results import Results
from wli.figures import curves, matrices, recovery, theme
from wli.figures.chart import Chart
from wli.figures.methods import Style
from wli.scenario.lessons import on_leverage as scenes
from wli.scenario.lessons.scene import Scene
from wli.ui.lessons.figures import pieces

CHOICES = ("Low scores", "Any", "High scores")
"""The names of `scenes.MASKS`."""


def _subspace(title: str, axis: str, vectors: Array, crossed: tuple[int, int]) -> Chart:
    places, sizes = np.arange(len(vectors)), np.linalg.norm(vectors, axis=1)
    top = max(0.4, 1.1 * sizes.max())
    chart = Chart(title, axis, "", x_range=(-0.5, places.size - 0.5), y_range=(-0.7 * top, top))
    edges = np.repeat(np.add(crossed, (-0.5, 0.5)), 2)
    shade: dict[str, Any] = {"fill": "toself", "fillcolor": theme.tinted(theme.SELECTED), "hoverinfo": "skip"}
    chart.line(edges, top * np.array([-1, 1, 1, -1]), "band", "crossed by the stripe", **shade)["line"] |= {
        "color": theme.MARK
    }
    for vector in vectors.T:
        chart.line(places, vector.real, "between", "the two vectors, real part", hoverinfo="skip")["line"]["width"] = 2
    chart.line(places, sizes, "weighted", "their joint size")
    return chart


def leverage(scene: Scene) -> list[Chart]:
    facts = scene.facts
    span = (0.0, max(4.0, 1.08 * facts["highest"]))
    scores = recovery.scores_chart("Leverage scores", facts["scored"], None, scene.experiment.observed, span=span)
    scores.traces[0] |= {"mode": "lines+markers", "showlegend": False}
    sides = zip(("Subspace U", "Subspace V"), ("Row i", "Column j"), facts["vectors"], facts["crossed"], strict=True)
    matrix = pieces.matrix(scene, f"The stripe of sample {facts['sample']}")
    return [matrix, *(_subspace(*side) for side in sides), scores.without("missing")]


def sampling(scene: Scene) -> list[Chart]:
    scored, observed = scene.facts["scored"], scene.experiment.observed
    span = (0.0, max(4.0, 1.08 * scored.scores.max()))
    scores = recovery.scores_chart("Leverage scores", scored, None, observed, span=span)
    scores.traces[0]["showlegend"] = False
    scores.markers(np.flatnonzero(observed), scored.scores[observed], "kept", "kept")
    rates = Chart("Many draws, with 95% intervals", "Samples kept", "Recovered", x_range=(-0.5, 2.5))
    places = {(kind,): number for number, kind in enumerate(scenes.MASKS)}
    curves.with_rates(rates, scene.trials.get(scenes.REPEAT, Results()), {"first": Style("", "recovered")}, places)
    rates.traces[0] |= {"mode": "markers", "showlegend": False}
    rates.traces[0]["marker"]["size"] = 11
    rates.layout["xaxis"] |= {"tickvals": list(places.values()), "ticktext": list(CHOICES)}
    return [pieces.record(scene, scene.first.signal), scores, rates]


def weights(scene: Scene) -> list[Chart]:
    facts, outcome, observed = scene.facts, scene.second, scene.experiment.observed
    assert outcome.weights is not None
    share, along = outcome.lifting.shares(observed)[0], (-0.08, 2.08)
    diagonal = matrices.diagonal_chart("left", outcome.weights.left / outcome.weights.left.max(), share)
    diagonal.title = "The weight of each row"
    plain, weighted = facts["scored"]
    span = (0.0, max(4.0, 1.08 * weighted.scores.max()))
    scores = recovery.scores_chart("Leverage scores", plain, weighted, observed, span=span)
    low, high = facts["span_of_sums"]
    sums = Chart("The holes' sum of scores", "Strength", "Σ μ", x_range=along, y_range=(low - 1, high + 1))
    sums.line(facts["strengths"], facts["sums"], "weighted", marked=True)
    errors = Chart("Error", "Strength", "", x_range=along, y_range=(-0.01, 1.08 * facts["most_error"]))
    errors.line(facts["strengths"], facts["errors"], "recovered", marked=True)
    errors.layout["yaxis"]["tickformat"] = ".0%"
    return [diagonal, scores, sums, errors]
