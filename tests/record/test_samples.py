"""Whatever hides a sample makes it a missing one."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import wli
from tests.record.stand_ins import DataArray, Dataset, Masked, Quantity
from wli.record.samples import as_samples

HIDDEN = np.isin(np.arange(30), [0, 7, 8, 9, 20])
TRUTH = np.cos(0.7 * np.arange(30))
UNDER, HOLED = np.where(HIDDEN, 50, TRUTH), np.where(HIDDEN, np.nan, TRUTH)
NULLABLE = pd.Series(UNDER, dtype="Float64").mask(HIDDEN)
FORMS = {
    "numpy": np.ma.array(UNDER, mask=HIDDEN),
    "astropy": Masked(UNDER, HIDDEN),
    "mask of counts": Masked(UNDER, HIDDEN.astype(int)),
    "masked constants": list(np.ma.array(UNDER, mask=HIDDEN)),
    "masked scalars": tuple(map(Masked, UNDER, HIDDEN)),
    "objects": np.where(HIDDEN, None, UNDER),
    "None": np.where(HIDDEN, None, UNDER).tolist(),
    "nullable": NULLABLE,
    "NA": list(NULLABLE),
    "quantity": Quantity(HOLED, "V"),
    "labelled": DataArray(HOLED, "time"),
}


@pytest.mark.parametrize("form", FORMS)
def test_hidden_samples_are_filled(form):
    for solve in (wli.recover, wli.complete):
        assert solve(FORMS[form]).signal == pytest.approx(TRUTH, abs=1e-4)


@pytest.mark.parametrize("container", [list, tuple])
@pytest.mark.parametrize("form", FORMS)
def test_each_row_of_a_list_keeps_its_mask(form, container):
    rows = container([FORMS[form], TRUTH])
    assert_array_equal(as_samples(rows), [HOLED, TRUTH])
    assert wli.recover(rows, layout="channels").signal[0] == pytest.approx(TRUTH, abs=1e-6)


def test_a_frame_may_mix_nullable_columns_with_others():
    assert_array_equal(as_samples(pd.DataFrame({"a": NULLABLE, "b": 1j * TRUTH})).T, [HOLED, 1j * TRUTH])


def test_what_lies_under_a_mask_is_neither_checked_nor_changed():
    masked = Masked([1.0, np.inf], [False, True])
    assert_array_equal(as_samples(masked), [1, np.nan])
    assert np.asarray(masked)[1] == np.inf


@pytest.mark.parametrize("solve", [wli.recover, wli.complete])
def test_a_set_of_variables_is_refused(solve):
    with pytest.raises(wli.InputError, match="one variable, not a whole Dataset"):
        solve(Dataset(level=TRUTH))
