import numpy as np
import pytest

from wli.base.parameters import changed
from wli.lessons.challenges import CHALLENGES, DRAWS
from wli.lines.periodogram import zero_filled_peaks
from wli.scenario import edits
from wli.trials.designs import Band
from wli.trials.experiment import experiment_of, mask_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of


def placed(start):
    return {"trial.sampling.positions": (0, 1, 3, 7, 8, 12, 17, 19, 22, 26, 27, 32, 36, 39, 41, 45, 50, 51, 55, 57)}


def drawn(start):
    slope = np.linspace(1, 0.2, 30).round(2).tolist()
    return edits.with_weights({"left": slope, "right": slope})


def brushed(start):
    """As the hint says, and without the truth."""
    for peak in zero_filled_peaks(experiment_of(start.trial).samples)[:6]:
        cell = int((peak + 0.5) * edits.BAND_CELLS)
        start = changed(start, edits.with_cells(start.second, range(cell - 3, cell + 4), inside=True))
    return vars(start)


@pytest.mark.parametrize(("name", "solution"), list(zip(CHALLENGES, (placed, drawn, brushed), strict=True)))
def test_a_challenge_starts_failed_and_can_be_won_within_its_rules(name, solution):
    challenge = CHALLENGES[name]
    assert not challenge.is_won_by(challenge.start)
    assert challenge.is_won_by(changed(challenge.start, solution(challenge.start)))
    everything = {"trial.sampling.positions": tuple(range(59)), "second.bands": (Band(-0.5, 0.5),)}
    for shortcut in ({"second": Method("oracle")}, *({path: value} for path, value in everything.items())):
        assert not challenge.is_won_by(changed(challenge.start, shortcut))


@pytest.mark.parametrize("name", CHALLENGES)
def test_a_challenge_from_any_seed_starts_unrecovered_and_its_hint_wins(name):
    challenge = CHALLENGES[name]
    assert challenge.drawn_from(challenge.start.trial.seed) == challenge.start
    for seed in (0, 50, 2**53 - 1):
        start = challenge.drawn_from(seed)
        assert outcome_of(start.trial, start.second).error > 1e-3
        hinted = changed(start, challenge.hinted(experiment_of(start.trial)))
        if name == "place-samples":
            hinted = changed(start, {"trial.sampling.positions": tuple(np.flatnonzero(mask_of(hinted.trial)).tolist())})
        assert (challenge.is_won_by(start), challenge.is_won_by(hinted)) == (False, True)


def test_neighbouring_numbers_give_draws_of_their_own_which_keep_their_numbers():
    challenge = CHALLENGES["brush-bands"]
    starts = [challenge.drawn_from(number) for number in (3, 4, 5)]
    assert [start.trial.seed % DRAWS for start in starts] == [3, 4, 5]
    assert len({experiment_of(start.trial).truth.tobytes() for start in starts}) == 3
    assert [challenge.drawn_from(start.trial.seed) for start in starts] == starts
