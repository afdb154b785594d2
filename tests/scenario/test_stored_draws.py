"""Links of an earlier release give the samples and errors that they gave there, also in their pins and scans."""

import json
from pathlib import Path

import numpy as np
import pytest

from wli.experiments.cells import Cell
from wli.scenario import codec
from wli.scenario.scans.plans import scan_plan
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import lifting_of
from wli.trials.trial import Signal, Trial

LINES = (Path(__file__).parents[1] / "stored/draws-v7.jsonl").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("stored", list(map(json.loads, LINES)), ids=lambda stored: stored["name"])
def test_a_link_keeps_its_samples_and_errors(stored):
    (scenario,) = codec.from_token(stored["link"])
    solves = [(method, Cell(own.trial)) for own in (scenario, scenario.pinned) for method in (own.first, own.second)]
    points = scan_plan(scenario).solves_at
    solves += [points[place] for place in sorted(points)]
    kept = [" ".join(map(str, np.flatnonzero(cell.experiment(0).observed))) for _, cell in solves]
    assert kept == stored["kept"]
    errors = [cell.result(method, 0).error for method, cell in solves]
    assert errors == pytest.approx(stored["errors"], rel=5e-3, abs=1e-4)


def test_a_spectrum_that_was_stored_with_a_square_matrix_keeps_it():
    method = Method("drawn-spectrum").using(amplitudes=(0.1, 1.0))
    assert lifting_of(method, experiment_of(Trial(Signal(size=300)))).pencil == (150,)
