"""Records that start unrecovered, and what a student may change to rescue them."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from wli.base.errors import InputError
from wli.base.parameters import changed
from wli.lines.periodogram import zero_filled_peaks
from wli.scenario.model import Scenario, differs_only_in
from wli.trials.designs import Band
from wli.trials.experiment import Experiment, experiment_of, mask_of
from wli.trials.grading import grading_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import MAX_SEED, Sampling, Signal, Trial

HINTED_PEAKS, HINTED_REACH = 6, 0.0175
DRAWS = 10**12
"""A challenge has so many draws. The number of one is the last digits of its seed."""


def _recovers(scenario: Scenario) -> bool:
    return grading_of(outcome_of(scenario.trial, scenario.second), experiment_of(scenario.trial)).grade == "recovered"


class Challenge(NamedTuple):
    title: str
    paragraphs: tuple[str, ...]
    hint: str
    start: Scenario
    free: tuple[str, ...]
    """The fields that may change."""
    most_kept: int
    hinted: Callable[[Experiment], Mapping[str, Any]]
    """The changes that its hint suggests."""

    def at(self, seed: int) -> Scenario:
        return changed(self.start, {"trial.seed": seed})

    def drawn_from(self, seed: int) -> Scenario:
        """The first seed of this one's draw that starts unrecovered, and that the hint recovers. It is tried first."""
        starts = map(self.at, (seed, *range(seed % DRAWS, MAX_SEED, DRAWS)))
        return next(
            s for s in starts if not _recovers(s) and _recovers(changed(s, self.hinted(experiment_of(s.trial))))
        )

    def is_won_by(self, attempt: Scenario) -> bool:
        start = self.at(attempt.trial.seed)
        try:
            is_allowed = differs_only_in(attempt, start, self.free) and mask_of(attempt.trial).sum() <= self.most_kept
            return bool(is_allowed) and _recovers(attempt) and not _recovers(start)
        except InputError:
            return False


def _start(count: int, sampling: Sampling, seed: int, design: str) -> Scenario:
    return Scenario(Trial(Signal(count=count), sampling, seed), second=Method(design))


def _on_the_peaks(experiment: Experiment) -> dict[str, Any]:
    highest = zero_filled_peaks(experiment.samples)[:HINTED_PEAKS]
    ends = np.add.outer(highest, [-HINTED_REACH, HINTED_REACH]).clip(-0.5, 0.5)
    return {"second.bands": tuple(itertools.starmap(Band, ends.tolist()))}


CHALLENGES = {
    "place-samples": Challenge(
        "Challenge: place 20 samples",
        (
            "Four tones were measured at every third instant, and the recovery fails.",
            "You may measure wherever you like, but no more than 20 times. Click a sample to hide it, or a cross to "
            "measure there, until uniform weights recover the record.",
        ),
        "At every third instant, a tone looks the same as the tones a third of a cycle away. Break the rhythm, in "
        "many places.",
        _start(4, Sampling("explicit").using(positions=tuple(range(0, 59, 3))), 1, "uniform"),
        ("trial.sampling.positions",),
        20,
        lambda _: {"trial.sampling": Sampling(kept=20)},
    ),
    "draw-weights": Challenge(
        "Challenge: draw the weights",
        (
            "Seven tones, and 30 samples that thin out along the record. Uniform weights miss them.",
            "Rescue the record by drawing on the two diagonals. They hold the weights of the rows and of the "
            "columns. The certificate tells you how near you are: bring ‖Z‖ below 1.",
        ),
        "Trust the rows and columns that were observed. Let both diagonals slope down, as the dotted lines do.",
        _start(7, Sampling("thinning", 30), 7, "custom"),
        ("second.left", "second.right"),
        30,
        lambda _: dict.fromkeys(("second.left", "second.right"), (1.0, 0.2)),
    ),
    "brush-bands": Challenge(
        "Challenge: find the bands",
        (
            "Five tones hide in 18 samples, and their frequencies are not shown.",
            "Brush the bands where you suspect them. Brushing everything is the same as brushing nothing, so you will "
            "have to choose. Start inside a band to erase it.",
        ),
        "The FFT is a poor measurement here, but a fair guess. Try a narrow band on each of its six highest peaks. One "
        "tone left outside spoils the fill, so the error may rise until the last one is covered.",
        _start(5, Sampling(kept=18), 35, "bands"),
        ("second.bands",),
        18,
        _on_the_peaks,
    ),
}
