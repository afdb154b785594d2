import gc
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import wli
from wli.scenario import memory, studies
from wli.scenario.experiment import experiment_of
from wli.scenario.model import Data, Method, OwnRecord, Signal
from wli.scenario.outcome import outcome_of


def test_callers_at_once_cause_one_piece_of_work_and_the_oldest_result_goes():
    calls = []

    @memory.remembered(2)
    def slow(data):
        calls.append(data.seed)
        time.sleep(0.05)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(slow, [Data(seed=1)] * 8))
    for seed in (2, 1, 3, 1, 2):
        slow(Data(seed=seed))
    assert calls == [1, 2, 3, 2]


def test_what_comes_of_a_record_lives_as_long_as_its_visitors_shelves(monkeypatch):
    shelves = {}
    monkeypatch.setattr(memory, "_private", lambda: shelves)
    data = Data(Signal("record", record=OwnRecord("mine", (1.0, 2.0, None, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0))))
    assert outcome_of(data, Method("adaptive")) is outcome_of(data, Method("adaptive"))
    studies.by_round(data, Method())
    traces = [weakref.ref(part) for part in (data.signal.record, experiment_of(data))]
    del data
    shelves.clear()
    gc.collect()
    assert [trace() for trace in traces] == [None, None]


def test_a_kept_design_gives_what_complete_gives_at_every_strength():
    data = Data(Signal(size=25, count=5, noisy=True), seed=8)
    experiment = experiment_of(data)
    for strength in (1.0, 0.3, 1.7):
        done = wli.complete(experiment.samples, weights="adaptive", strength=strength, noise=experiment.noise)
        assert np.array_equal(outcome_of(data, Method("adaptive", strength)).signal, done.signal)
