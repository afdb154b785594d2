"""Each script in `examples` runs, draws, and shows what its text says."""

import importlib
import runpy

import numpy as np
import pytest
from plotly.graph_objects import Figure


def error(done, truth):
    return np.linalg.norm(done.signal - truth) / np.linalg.norm(truth)


CLAIMS = {
    "01_first_recovery": lambda found, **_: (
        found.reliable and np.allclose(found.lines.frequency, [12, 12.3], atol=0.03)
    ),
    "02_the_papers_programme": lambda plain, weighted, truth, **_: (
        error(weighted, truth) < 1e-6 < 0.1 < error(plain, truth)
    ),
    "03_where_to_sample": lambda scores, recovered, error, **_: (
        scores.argmax() == 0 and recovered["By expected score"] > 10 + recovered["Uniformly"] and error < 1e-3
    ),
    "04_your_own_weights": lambda gain, **_: gain.low > 0,
    "05_phase_transition": lambda rates, **_: 0.3 < rates["EMaC"] < rates["DEMaC"] < 0.9,
    "06_measured_record": lambda done, found, error, mean, **_: (
        done.converged
        and max(error(done.signal + mean), error(found.signal)) < 0.15
        and all(np.abs(period * found.lines.frequency[:3] - 1).min() < 0.01 for period in (433, 365.25))
    ),
    "07_sparse_array": lambda found, angles, sensors, **_: (
        sensors.sum() == 13 and np.allclose(found, angles, atol=0.01)
    ),
    "08_spectral_weights": lambda errors, **_: max(errors["spectral"], errors["earlier"]) < 0.7 * errors["uniform"],
    "09_outliers": lambda done, truth, wrong, rates, **_: (
        error(done, truth) < 1e-6
        and np.array_equal(done.outliers, wrong)
        and rates["Adaptive"] > rates["Robust EMaC"] + 0.1
    ),
    "10_super_resolution": lambda errors, done, truth, **_: (
        max(errors["EMaC"], error(done, truth)) < 1e-3 and errors["The lens alone"] > 0.5
    ),
}


def test_every_example_has_a_claim(root):
    assert sorted(script.stem for script in root.glob("examples/*.py")) == list(CLAIMS)


@pytest.mark.parametrize("name", CLAIMS)
@pytest.mark.slow
def test_an_example_shows_what_it_says(root, name, monkeypatch):
    shown = []
    monkeypatch.setattr(Figure, "show", lambda figure: shown.append(figure))
    assert CLAIMS[name](**runpy.run_path(str(root / "examples" / f"{name}.py"), run_name="__main__"))
    assert shown
    assert all(figure.data for figure in shown)


def test_the_benchmarks_can_be_imported(root):
    # One is a page, which draws as it is imported, and the other needs Pillow.
    for name in {path.stem for path in (root / "benchmarks").glob("[a-z]*.py")} - {"one_chart", "animation"}:
        assert importlib.import_module(f"benchmarks.{name}").__doc__
