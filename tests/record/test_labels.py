"""An index or a coordinate is used, or else it is named and the verdict allows for it."""

import warnings

import numpy as np
import pandas as pd
import pytest

import wli
from tests.record.stand_ins import DataArray

TRUTH = np.cos(2 * np.pi * 0.11 * np.arange(90))
KEPT = np.flatnonzero((np.random.default_rng(0).random(90) < 0.7) | (np.arange(90) % 89 == 0))
VALUES, DAYS = TRUTH[KEPT], pd.date_range("2021-01-01", periods=90)[KEPT]
MONTHS = pd.date_range("2001", periods=90, freq="MS")[KEPT]
PLANE = np.cos(2 * np.pi * np.add.outer(0.2 * np.arange(9), 0.1 * np.arange(10)))
USED = {
    "dates": DataArray(VALUES, "time", time=DAYS),
    "durations": DataArray(VALUES, "lag", lag=DAYS - DAYS[0]),
    "numbers": DataArray(VALUES, "x", x=KEPT),
    "second coordinate": DataArray(VALUES, "row", row=np.arange(KEPT.size), when=("row", DAYS)),
    "day first": pd.Series(VALUES, DAYS.strftime("%d/%m/%Y")),
    "month first": pd.Series(VALUES, DAYS.strftime("%m/%d/%y")),
    "named months": pd.Series(VALUES, MONTHS.strftime("%b %Y")),
    "middle of the month": pd.Series(VALUES, MONTHS + pd.to_timedelta(MONTHS.days_in_month // 2, "D")),
    "clock": pd.Series(VALUES, pd.to_datetime(KEPT - 30, unit="m").strftime("%H:%M")),
    "categories": pd.Series(VALUES, pd.CategoricalIndex(DAYS)),
    "second level": pd.Series(VALUES, pd.MultiIndex.from_product([["north"], DAYS])),
    "first level": pd.Series(VALUES, pd.MultiIndex.from_product([DAYS.strftime("%d.%m.%Y"), [1], ["a"]])),
}
NAMED = {
    "ambiguous": (pd.Series(VALUES, MONTHS.strftime("%d/%m/%Y")), "index can be read in several orders"),
    "words": (pd.Series(TRUTH, [f"run {n}" for n in range(90)]), "index"),
    "two levels": (pd.Series(TRUTH, pd.MultiIndex.from_product([["a", "b"], DAYS[:45]])), "index"),
    "level of numbers": (pd.Series(VALUES, pd.MultiIndex.from_product([["a"], KEPT])), "index"),
    "missing date": (DataArray(VALUES, "time", time=DAYS.where(KEPT > 0)), "coordinate 'time'"),
    "mask": (DataArray(TRUTH, "time", mask=("time", TRUTH > 0)), "coordinate 'mask'"),
}


@pytest.mark.parametrize("form", USED)
def test_labels_put_the_samples_on_their_grid(form):
    found = wli.recover(USED[form])
    assert found.signal == pytest.approx(TRUTH, abs=1e-7)
    assert found.lines.frequency == pytest.approx([0.11])
    assert found.reliable


@pytest.mark.parametrize("form", NAMED)
def test_labels_that_cannot_be_used_are_named(form):
    samples, cause = NAMED[form]
    found = wli.recover(samples)
    assert cause in found.warnings[0]
    assert not found.signal_reliable
    assert not found.lines_reliable


def test_a_coordinate_of_numbers_has_its_own_unit_unless_dt_is_given():
    samples = DataArray(VALUES, "x", x=0.01 * KEPT)
    assert wli.recover(samples).lines.frequency == pytest.approx([11])
    assert wli.recover(samples, dt=1).lines.frequency == pytest.approx([0.11])
    uneven = np.sort(np.random.default_rng(0).uniform(0, 30, 80))
    found = wli.recover(DataArray(np.cos(2 * np.pi * 0.4 * uneven), "x", x=uneven))
    assert found.lines.frequency == pytest.approx([0.4])
    assert "true times of the coordinate 'x'" in found.warnings[-1]


def test_the_step_of_an_index_of_numbers_is_named():
    samples = pd.Series(TRUTH, 0.01 * np.arange(90))
    found = wli.recover(samples)
    assert found.reliable
    assert "index has a step of 0.01" in found.warnings[-1]
    assert not wli.recover(samples, dt=0.01).warnings


@pytest.mark.parametrize(
    "coords", [{"b": DAYS}, {"b": KEPT}, {"a": ["x", "y"], "b": KEPT}, {"a": [3, 8], "time": ("b", KEPT)}]
)
def test_channels_may_have_time_along_either_axis(coords):
    rows, expected = np.outer([1, -2], VALUES), np.outer([1, -2], TRUTH)
    assert wli.recover(DataArray(rows, "a b", **coords), layout="channels").signal == pytest.approx(expected)
    assert wli.recover(DataArray(rows.T, "b a", **coords), layout="channels").signal == pytest.approx(expected.T)


def test_channels_are_named_by_their_coordinate():
    found = wli.recover(DataArray([TRUTH, np.nan * TRUTH], "site time", site=["a", "b"]), layout="channels")
    assert "observed in 'b'" in found.warnings[0]


def test_a_list_of_series_is_aligned():
    whole = pd.Series(TRUTH, pd.date_range("2021", periods=90))
    found = wli.recover([whole[20:], whole.iloc[KEPT]], layout="channels")
    assert found.signal == pytest.approx(np.array([TRUTH, TRUTH]), abs=1e-7)
    with pytest.raises(wli.InputError, match="differ in the index"):
        wli.recover([whole, whole.iloc[[0, 1, 1]]], layout="channels")


def test_slices_of_numbered_rows_lie_side_by_side():
    assert wli.recover([pd.Series(TRUTH)[:45], pd.Series(TRUTH)[45:]], layout="channels").signal.shape == (2, 45)


def test_a_time_column_among_the_channels_is_named():
    found = wli.recover(pd.DataFrame({"time_s": np.arange(90), "level": TRUTH}), layout="channels")
    assert "column 'time_s'" in found.warnings[0]
    assert not found.reliable


def test_a_plane_takes_its_steps_from_its_coordinates():
    found = wli.recover(DataArray(PLANE, "y x", y=0.5 * np.arange(9), x=2 * np.arange(10)), layout="plane")
    assert found.lines.frequency[0] == pytest.approx([0.4, 0.05])
    assert found.reliable


@pytest.mark.parametrize(
    ("samples", "name"),
    [
        (DataArray(PLANE, "y x", x=np.r_[0:5, 6:11]), "coordinate 'x'"),
        (pd.DataFrame(PLANE).drop(4), "index"),
        (pd.DataFrame(PLANE).drop(columns=4), "header"),
    ],
)
def test_an_uneven_axis_of_a_plane_is_named(samples, name):
    found = wli.recover(samples, layout="plane")
    assert name in found.warnings[0]
    assert not found.reliable


@pytest.mark.parametrize("form", USED)
def test_complete_puts_labelled_samples_on_their_grid(form):
    assert wli.complete(USED[form]).signal == pytest.approx(TRUTH, abs=1e-6)


def test_complete_takes_a_frames_columns_as_channels_on_the_grid_of_its_index():
    done = wli.complete(pd.DataFrame({"a": VALUES, "b": 7 - 2 * VALUES}, DAYS), layout="channels")
    for record in (done.signal, done.refitted):
        assert record == pytest.approx(np.transpose([TRUTH, 7 - 2 * TRUTH]), abs=1e-5)


@pytest.mark.parametrize("form", ["ambiguous", "words", "two levels", "missing date", "mask"])
def test_complete_names_the_labels_that_it_cannot_read(form):
    with pytest.warns(UserWarning, match=NAMED[form][1]):
        assert wli.complete(NAMED[form][0], weights="uniform").signal.shape == NAMED[form][0].shape


@pytest.mark.parametrize("index", [KEPT, np.sqrt(KEPT), pd.to_datetime(np.sqrt(KEPT), unit="D")])
@pytest.mark.parametrize("function", [wli.complete, wli.compare, wli.next_samples])
def test_uneven_times_are_refused_with_a_pointer_to_recover(function, index):
    with pytest.raises(wli.InputError, match=r"the index is uneven\. wli\.recover"):
        function(pd.Series(VALUES, index))


@pytest.mark.parametrize(
    "samples",
    [
        pd.Series(TRUTH[:20], pd.date_range("2021", periods=20, freq="ME")),
        DataArray(TRUTH[:20], "x", x=-0.1 * np.arange(20)),
        pd.DataFrame(PLANE[:, :3], columns=["a", "b", "c"]),
    ],
)
def test_complete_says_nothing_of_even_labels(samples):
    with warnings.catch_warnings(action="error"):
        wli.complete(samples)


@pytest.mark.parametrize(
    "function",
    [
        wli.leverage_scores,
        wli.lines.lines_of,
        lambda signal: wli.lines.greedy_pursuit(signal, max_lines=1),
        lambda signal: wli.certificate(signal, np.arange(12) > 0),
    ],
)
def test_the_building_blocks_name_an_unreadable_index_at_the_callers_line(function):
    with pytest.warns(UserWarning, match="the index") as caught:
        function(pd.Series(TRUTH[:12], [f"run {n}" for n in range(12)]))
    assert caught[0].filename == __file__
