"""A sweep's file on the Scan page."""

import pytest

from tests.ui.driving import release, stored, text
from wli.experiments import store
from wli.experiments.results import Results
from wli.scenario.scans import files, starts
from wli.trials.trial import Sampling, Signal, Trial

ALONG_N = starts.sweep_at(Trial(Signal(size=15, count=2), Sampling(kept=8)), ["uniform"], {"size": [10, 15]}, 2)


@pytest.mark.parametrize(("study", "place"), [(ALONG_N, 10), (starts.PLANNING["Plan a schedule"].scenario, "thinning")])
def test_a_click_on_a_file_that_is_partly_solved_starts_nothing(open_page, study, place):
    results = store.parse(files.to_file(study, Results()))
    app = open_page("Scan", study, sweep_file=(results, files.studies_in(results)))
    release(app, "scan.error", [place])
    assert stored(app).trial != study.trial
    assert "solves are done" in text(app)
