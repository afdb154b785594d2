import gc
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import wli
from wli.scenario import studies
from wli.trials import cache
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import outcome_of
from wli.trials.trial import OwnRecord, Signal, Trial


def test_callers_at_once_cause_one_piece_of_work_and_the_oldest_result_goes():
    calls = []

    @cache.remembered(2)
    def slow(trial):
        calls.append(trial.seed)
        time.sleep(0.05)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(slow, [Trial(seed=1)] * 8))
    for seed in (2, 1, 3, 1, 2):
        slow(Trial(seed=seed))
    assert calls == [1, 2, 3, 2]


def test_what_comes_of_a_record_lives_as_long_as_its_visitors_caches(monkeypatch):
    caches = {}
    monkeypatch.setattr(cache, "_private", lambda: caches)
    trial = Trial(Signal("record", record=OwnRecord("mine", (1.0, 2.0, None, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0))))
    assert outcome_of(trial, Method("adaptive")) is outcome_of(trial, Method("adaptive"))
    studies.by_round(trial, Method())
    traces = [weakref.ref(part) for part in (trial.signal.record, experiment_of(trial))]
    del trial
    caches.clear()
    gc.collect()
    assert [trace() for trace in traces] == [None, None]


def test_a_kept_design_gives_what_complete_gives_at_every_strength():
    trial = Trial(Signal(size=25, count=5, noisy=True), seed=8)
    experiment = experiment_of(trial)
    for strength in (1.0, 0.3, 1.7):
        done = wli.complete(experiment.samples, weights="adaptive", strength=strength, noise=experiment.noise)
        assert np.array_equal(outcome_of(trial, Method("adaptive", strength)).signal, done.signal)
