import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from wli.experiments.cells import Result
from wli.scenario.scans.roc import roc_area


def test_roc_area_is_the_mann_whitney_statistic():
    rng = np.random.default_rng(0)
    won, lost = rng.integers(0, 9, 30), rng.integers(3, 12, 20)
    marks = [
        Result(0, success, measures={"missing_scores": v}) for success, own in ((True, won), (False, lost)) for v in own
    ]
    assert roc_area(marks, "missing_scores")[0] == pytest.approx(mannwhitneyu(lost, won).statistic / 600)
    assert roc_area(marks, "certificate") is None
