"""`wli.sweep` on planes, channels and long records, along the strength, and with a user's signal or fill."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wli
from wli.cli import main
from wli.experiments import store
from wli.experiments.standard import Point

MASK = wli.sampling.uniform(15, 8, seed=1)


def sweep(methods, **changes):
    return wli.sweep(methods, **{"size": 15, "kept": 8, "trials": 2, "jobs": 1, "progress": False} | changes)


def error_of(signal, truth):
    return pytest.approx(np.linalg.norm(signal - truth) / np.linalg.norm(truth), rel=2e-3, abs=1e-6)


def chirp(size, seed):
    n = np.arange(np.prod(size)).reshape(size)
    return 3 + np.cos(np.random.default_rng(seed).uniform(0.01, 0.02) * n**2)


@pytest.mark.parametrize(
    ("size", "layout", "settings"),
    [
        ((5, 6), "plane", {"weights": "mask", "strength": 0.5}),
        ((5, 6), "plane", {"weights": "uniform", "lifting": wli.Lifting("hankel", (5, 6), pencil=(2, 4))}),
        ((3, 10), "channels", {"weights": "uniform"}),
        ((3, 10), "channels", {"weights": "uniform", "lifting": wli.Lifting("hankel", (3, 10), pencil=(3, 3))}),
    ],
)
def test_planes_and_channels_are_solved_as_complete_solves_them(size, layout, settings):
    table = sweep(settings, size=size, layout=layout, kept=12, tones=4)
    drawn = Point(size, 12, 4, layout=layout).cell().experiment(0)
    assert table["error"][0] == error_of(wli.complete(drawn.samples, layout=layout, **settings).signal, drawn.truth)
    assert (table["size"].tolist(), (table["seconds"] > 0).all()) == ([size] * 2, True)


def test_a_tuple_is_a_shape_and_a_list_is_an_axis():
    table = sweep("fft", size=[(4, 5), 15, (5, 4)], tones=1, trials=1)
    assert table[["size", "layout"]].values.tolist() == [[(4, 5), "plane"], [15, "line"], [(5, 4), "plane"]]
    assert wli.plot(table).data[0].x == ("4 × 5 ", "5 × 4 ", "15 ")
    assert sweep("fft", size=(4, 4), kept=None, trials=1)["kept"].unique().tolist() == list(range(2, 16, 2))


def test_a_record_may_be_longer_than_a_page_takes():
    assert sweep("uniform", size=5000, kept=800, tones=2, trials=1)["success"].all()


def test_masks_of_ones_own_may_be_2_d():
    mask = np.arange(20).reshape(4, 5) % 3 > 0
    table = sweep("fft", size=(4, 5), kept=13, tones=1, mask=[mask, lambda size, *_: mask.reshape(size)], trials=1)
    truth = Point((4, 5), 13, 1, layout="plane").cell().experiment(0).truth
    assert table["error"].tolist() == [error_of(truth * mask, truth)] * 2


def test_the_strength_is_an_axis_for_the_methods_that_have_none_of_their_own(tmp_path):
    methods = {"plain": "uniform", "mask": "mask", "half": {"weights": "mask", "strength": 0.5}}
    table = sweep(methods, tones=4, mask="thinning", strength=[0, 0.5, 1], output=tmp_path / "a.jsonl")
    errors = table[table["trial"] == 0].pivot(index="strength", columns="method", values="error")
    assert errors["plain"].tolist() == pytest.approx([errors["mask"][0]] * 3, rel=1e-3)
    assert errors["half"].tolist() == [errors["mask"][0.5]] * 3 != errors["mask"].tolist()
    assert len((tmp_path / "a.jsonl").read_text().splitlines()) == 1 + 4
    assert wli.paired_gain(table, "mask", "plain", of="error").pairs == 6
    assert wli.plot(table).layout.xaxis.title.text == "Strength"


def test_a_design_that_chooses_its_pencil_does_so_at_every_strength():
    table = sweep("spectral", size=(9, 9), kept=30, tones=6, strength=[0.999, 1], trials=1)
    assert table["error"][0] == pytest.approx(table["error"][1], rel=0.01)


def test_a_resumed_sweep_tells_an_open_pencil_from_a_given_one(tmp_path):
    options = {"tones": 3, "strength": 0.5, "output": (path := tmp_path / "a.jsonl")}
    sweep("spectral", lifting=wli.Lifting("hankel", 15), **options)
    sweep("spectral", **options)
    assert store.load(path).methods == ["spectral"]


def test_a_signal_of_ones_own_is_judged_whole_and_gets_the_noise():
    made = []
    table = sweep(
        {"zeros": {"fill": np.nan_to_num}, "plain": "uniform"},
        signal=lambda size, seed: made.append(chirp(size, seed)) or made[-1],
        mask=MASK,
        snr=[None, 10],
    )
    errors = table[table["snr"].isna() & (table["trial"] == 1)]["error"].tolist()
    filled = wli.complete(wli.sampling.hide(made[1], MASK), weights="uniform").signal
    assert (len(made), errors) == (2, [error_of(made[1] * MASK, made[1]), error_of(filled, made[1])])
    assert table["error"].nunique() == 8


def test_workers_run_a_fill_on_signals_by_their_labels():
    methods = {"mine": {"fill": lambda samples: wli.complete(samples, weights="uniform")}, "plain": "uniform"}
    table = sweep(methods, size=(4, 5), signal={"chirp": chirp, "flat": lambda size, _: np.ones(size)}, jobs=2)
    assert wli.paired_gain(table, "mine", "plain", of="error").estimate == pytest.approx(0, abs=0.01)
    assert table.groupby("signal")["success"].mean().to_dict() == {"chirp": 0, "flat": 1}
    assert wli.plot(table).layout.xaxis.title.text == "Signal"


def test_a_resumed_sweep_reuses_no_solve_of_another_signal_or_fill(tmp_path):
    level, path = [0.0], tmp_path / "a.jsonl"

    def run():
        methods = {"plain": "uniform", "mine": {"fill": lambda samples: np.nan_to_num(samples, nan=level[0])}}
        return sweep(methods, signal=lambda size, seed: chirp(size, seed) + level[0] * ~MASK, mask=MASK, output=path)

    first, content = run(), path.read_bytes()
    assert_frame_equal(run()[:2], first[:2])
    assert path.read_bytes() == content
    level[0] = 1.0  # The samples stay the same, and only the holes differ.
    assert (run()["error"] != first["error"]).all()
    assert store.load(path).methods == []


def test_the_command_takes_shapes_and_strengths_and_its_tables_can_be_read_back(tmp_path):
    flags = "--size 2x9 3x8 --layout channels --kept 9 --tones 2 --strength 0 1 --methods mask --trials 1 --jobs 1"
    path = tmp_path / "a"
    assert main(["sweep", *flags.split(), "--output", str(path), "--csv", str(tmp_path / "b")]) == 0
    assert pd.read_csv(tmp_path / "b")["N"].tolist() == ["2x9", "2x9", "3x8", "3x8"]
    content, options = path.read_bytes(), {"layout": "channels", "kept": 9, "tones": 2, "trials": 1, "output": path}
    sweep("mask", size=[(2, 9), (3, 8)], strength=[0, 1], **options).to_csv(tmp_path / "c")
    assert path.read_bytes() == content
    assert wli.plot(pd.read_csv(tmp_path / "c"), x="size").data[0].x == ("2 × 9 ", "3 × 8 ")


def broken(*_):
    raise KeyError("oops")


@pytest.mark.parametrize(
    ("given", "changes", "cause"),
    [
        ({"idea": {"fill": broken}}, {}, "'idea', in trial 0 at M = 8.*'broken' raised KeyError"),
        ({"idea": {"fill": broken}}, {"jobs": 2}, "'idea'.*'broken' raised KeyError"),
        ({"fill": np.copy}, {}, "'copy' must return a finite number"),
        ({"fill": np.diff}, {}, r"'diff' must return a record of shape \(15,\), but it returned the shape \(14,\)"),
        ({"fill": print}, {}, "'print' must return .* NoneType"),
        ({"fill": str}, {}, "'str' returned str"),
        ({"a": {"fill": np.copy, "strength": 1}}, {}, "no other setting"),
        ("mask", {"signal": broken}, "'broken', in trial 0 at M = 8 .*raised KeyError"),
        ("mask", {"signal": lambda size, _: np.ones(size + 1)}, "'<lambda>'.* must return a record of shape"),
        ("mask", {"signal": lambda size, _: np.zeros(size)}, "zero everywhere"),
        ("mask", {"signal": np.ones(15)}, "`signal` takes a function"),
        ("mask", {"signal": chirp, "tones": 3}, "`tones` applies to a random mixture"),
        ("mask", {"signal": broken, "size": 2**18, "trials": 999}, "samples in all"),
        ("mask", {"size": (21, 31, 41)}, "Put several lengths in a list"),
        ("mask", {"size": (1, 15)}, "Each side"),
        ("mask", {"size": (513, 512)}, "262144"),
        ("mask", {"layout": "channels"}, "does not go with the size"),
        ("mask", {"size": (4, 5), "separation": 1}, "a plane takes none"),
        ("mask", {"size": (4, 5), "measure": "frequency"}, "on a line"),
        ("mask", {"size": (4, 5), "mask": "nested"}, "Nested"),
        ("mask", {"strength": [0, 3]}, "strength"),
        ("atomic", {"size": (4, 5)}, "'atomic'"),
        ("leverage", {"size": 2000}, "'leverage'.*at most"),
    ],
)
def test_bad_input_names_its_cause(given, changes, cause):
    with pytest.raises(wli.InputError, match=cause):
        sweep(given, **changes)
