"""The table of lines and the verdicts, in words."""

from dataclasses import replace

import numpy as np
import pytest

from tests.io.files import analysed, dated, rows
from wli.report import exports, summary


@pytest.fixture(scope="module")
def analysis():
    return analysed(dated())


@pytest.mark.parametrize(
    ("values", "deviations", "texts"),
    [
        ([12.420601, 3.1], [0.00131, 0.25], ["12.4206 ± 0.0013", "3.10 ± 0.25"]),
        ([43312.0], [256.0], ["43310 ± 260"]),
        ([2.23641e-9, 5e-10], [3e-13, 1e-11], ["2.23641e-9 ± 0.00030e-9", "0.500e-9 ± 0.010e-9"]),
        ([0.5, 0.25], [1e-17, np.inf], ["0.5000000000 ± 0.0000000001", "0.25 ± unknown"]),
        ([np.nan], [np.nan], ["none"]),
    ],
)
def test_each_value_is_rounded_to_its_error_bar(values, deviations, texts):
    assert summary.with_errors(np.array(values), np.array(deviations)) == texts


def test_an_unreliable_result_says_so(analysis):
    doubtful = replace(analysis, recovery=replace(analysis.recovery, reliable=False, lines_reliable=False))
    assert ["not reliable" in text for _, text in summary.verdicts(doubtful)] == [False, True]
    assert rows(exports.lines_csv(doubtful))[1][-1] == "false"
