"""Results in print, in a notebook and as figures."""

import sys

import nbclient
import nbformat
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wli

MIXTURE = wli.Mixture([0.1, 0.31], [2, 1])
TRUTH, OBSERVED = MIXTURE.sample(40), wli.sampling.uniform(40, 25, 0)
SAMPLES = wli.sampling.hide(TRUTH, OBSERVED)
HOSTILE = "<img src=x onerror=alert(1)> $x$ \x1b[2J"


def traces(figure, name):
    return [trace for trace in figure.data if trace.name == name]


def titles(figure):
    return [note.text for note in figure.layout.annotations]


def test_results_print_in_a_few_lines_whatever_their_size():
    many = wli.Mixture(np.arange(20) / 20 + 0.01).sample(400)
    channels = wli.recover(np.outer(np.arange(1, 30), TRUTH), layout="channels")
    plane = wli.recover(wli.Mixture([(0.1, 0.2)]).sample((8, 9)), layout="plane")
    found, nothing = wli.recover(many), wli.recover(np.ones(20))
    for result in (wli.complete(SAMPLES), found, found.lines, channels, plane, nothing, wli.example("co2")):
        assert len(repr(result).splitlines()) <= 18
        assert "array(" not in repr(result)
        assert "</table>" in result._repr_html_()
    assert "12 more rows" in str(found)


def test_users_text_stays_text():
    series = wli.read(b"t,<b>level</b>\n0,1\n1,2\n2,3", name=HOSTILE)
    page = series._repr_html_()
    assert "<img" not in page
    assert "&lt;b&gt;level" in page
    assert "mathjax_ignore" in page
    assert "\x1b" not in repr(series)
    table = wli.sweep({HOSTILE: "uniform"}, size=9, kept=6, tones=1, trials=1, progress=False)
    assert wli.plot(table).data[0].name.startswith("&lt;img src=x onerror=alert(1)&gt; &#36;x&#36;")


def test_a_failed_solve_does_not_look_like_an_answer():
    with pytest.warns(wli.ConvergenceWarning):
        done = wli.complete(wli.sampling.hide(TRUTH, wli.sampling.uniform(40, 6, 0)), max_iterations=1)
    assert str(done).startswith("NOT CONVERGED")
    assert "did not converge" in wli.plot(done).layout.title.text
    assert not traces(wli.plot(done), "recovered")


def test_lines_become_a_frame():
    lines = wli.recover(np.outer([1, 3], TRUTH), layout="channels").lines
    frame = lines.to_frame()
    assert_allclose(frame[["frequency", "amplitude_0", "amplitude_1"]], [[0.1, 2, 6], [0.31, 1, 3]], atol=1e-8)
    assert wli.recover(np.ones(20)).lines.to_frame().shape == (0, 8)


@pytest.mark.parametrize("truth", [None, TRUTH, MIXTURE], ids=["none", "array", "mixture"])
def test_a_completion_is_drawn_with_its_own_numbers(truth):
    done = wli.complete(SAMPLES, weights="mask")
    figure = wli.plot(done, truth=truth)
    record, values, *_, stems = traces(figure, "recovered")
    assert_allclose(record.y, done.signal.real)
    assert_allclose(values.y[:2], np.linalg.svd(done.lifting.lift(TRUTH))[1][:2], rtol=1e-6)
    assert_allclose([stems.x[:2], stems.y[:2]], [[0.1, 0.31], [2, 1]], atol=1e-5)
    assert_allclose(traces(figure, "weighted")[0].y, wli.leverage_scores(TRUTH, weights=done.weights), rtol=1e-5)
    assert ("error" in figure.layout.title.text) == (truth is not None)


@pytest.mark.parametrize("form", ["plain", "shuffled times", "uneven times", "dates", "frame"])
def test_a_recovery_is_drawn_with_its_band_and_the_truth_in_place(form):
    rng = np.random.default_rng(0)
    times = {"shuffled times": rng.permutation(80) * 0.5, "uneven times": rng.uniform(0, 40, 80)}.get(form)
    truth = np.cos(0.9 * (np.arange(80) if times is None else times))
    samples = wli.sampling.hide(wli.sampling.add_noise(truth, 0.01, 0), wli.sampling.uniform(80, 60, 0))
    if form == "frame":
        truth = np.column_stack([truth, truth])
        found = wli.recover(pd.DataFrame({"a": samples, "b": samples}), layout="channels")
    else:
        dated = pd.Series(samples, pd.date_range("2020", periods=80))
        found = wli.recover(dated if form == "dates" else samples, times=times)
    figure = wli.plot(found, truth=truth)
    filled, true = traces(figure, "filled")[0], traces(figure, "true")[0]
    assert len(filled.x) == 20
    assert_allclose(filled.y, np.cos(0.9 * (np.array(filled.x) + (0 if times is None else times.min()))), atol=0.02)
    assert_allclose(true.y, filled.y, atol=0.02)
    assert traces(figure, "95% band")


def test_planes_are_drawn():
    mixture = wli.Mixture([(0.1, 0.2), (-0.3, 0.4)])
    samples = wli.sampling.hide(mixture.sample((7, 8)), wli.sampling.uniform((7, 8), 35, 0))
    for result in (wli.complete(samples), wli.recover(samples, layout="plane", dt=(1, 2))):
        assert_allclose(wli.plot(result, truth=mixture).data[1].z, mixture.sample((7, 8)).real, atol=1e-4)


def test_a_sweep_is_curves_or_a_diagram_by_what_varies():
    table = wli.sweep(["uniform", "mask"], size=13, kept=[5, 8, 11], tones=[1, 2, 4], trials=3, jobs=1, progress=False)
    rates = table[table["method"] == "mask"].groupby(["tones", "kept"])["success"].mean().unstack().astype(float)
    assert_allclose([trace for trace in wli.plot(table).data if trace.type == "heatmap"][1].z, rates, atol=1e-6)
    assert_allclose(traces(wli.plot(table[table["kept"] == 8]), "mask")[0].y, rates[8])
    assert titles(wli.plot(table, x="tones")) == [f"<b>M = {kept}</b>" for kept in (5, 8, 11)]
    noisy = wli.sweep("uniform", size=13, kept=10, tones=1, snr=[10, 30], trials=3, jobs=1, progress=False)
    assert_allclose(wli.plot(noisy).data[0].y, noisy.groupby("snr")["error"].median())
    for bad, cause in (({"x": "colour"}, "`x`"), ({"truth": TRUTH}, "its own truth")):
        with pytest.raises(wli.InputError, match=cause):
            wli.plot(table, **bad)
    with pytest.raises(wli.InputError, match="'size' is not there"):
        wli.plot(table[["method", "error"]])


@pytest.mark.slow
def test_a_design_from_a_notebook_ties_with_mask_on_every_core(root, tmp_path):
    cells = [
        f"import sys; sys.path.insert(0, {str(root)!r}); assert sys.executable == {sys.executable!r}",
        (root / "tests/own_designs.py").read_text(),
        'table = wli.sweep({"mine": by_share, "mask": "mask"}, kept=30, tones=[7, 8], mask="thinning", trials=5)',
        'mine, mask = table["error"].to_numpy().reshape(2, -1)',
        "assert (mine == mask).all() and 0 < sum(mine < 1e-3) < 10",
        "wli.plot(table)",
        'wli.example("mr-spectroscopy")',
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.execute(notebook, cwd=tmp_path, kernel_name="python3")
    figure, series = (cell.outputs[-1].data for cell in notebook.cells[-2:])
    assert "application/vnd.plotly.v1+json" in figure
    assert "</table>" in series["text/html"]
