"""A script for each page that offers one. Each prints the numbers that its page shows."""

import numpy as np

from wli.base.errors import InputError
from wli.scenario.model import Scenario
from wli.scenario.scripts import pieces
from wli.scenario.scripts.writing import call, literal, script
from wli.trials import views
from wli.trials.experiment import Experiment, experiment_of, require_short
from wli.trials.measures import merit_of
from wli.trials.method import Method
from wli.trials.outcome import lifting_of, outcome_of


def _printed_errors(signals: dict[str, str], error: str = "signal - truth", whole: str = "truth") -> list[str]:
    if len(signals) == 1:
        distance = error.replace("signal", next(iter(signals.values())))
        return [f"error = np.linalg.norm({distance}) / np.linalg.norm({whole})", 'print(f"error {error:.3g}")']
    pairs = ", ".join(f'"{name}": {signal}' for name, signal in signals.items())
    return [
        f"for name, signal in {{{pairs}}}.items():",
        f"    error = np.linalg.norm({error}) / np.linalg.norm({whole})",
        '    print(f"{name}: error {error:.3g}")',
    ]


def _errors(methods: dict[str, Method], experiment: Experiment) -> list[str]:
    """The code that prints the errors: over all samples of a mixture, or over the hidden ones of a measured record."""
    signals = {name: pieces.answer(name, method) for name, method in methods.items()}
    if experiment.mixture is not None:
        # A sample that stays missing counts as all error.
        return _printed_errors(signals, "np.nan_to_num(signal) - truth")
    if not (~experiment.observed & ~np.isnan(experiment.truth)).any():
        return [f"print({signal})" for signal in signals.values()]
    return [
        "hidden = ~observed" + (" & ~np.isnan(truth)" if not experiment.source.is_whole else ""),
        "straight = np.interp(np.arange(truth.size), np.flatnonzero(observed), truth[observed])",
        *_printed_errors(signals | {"straight": "straight"}, "(signal - truth)[hidden]", "truth[hidden]"),
    ]


def workbench(scenario: Scenario) -> str:
    trial, methods = scenario.trial, {"first": scenario.first, "second": scenario.second}
    return script(
        pieces.record(trial),
        *(pieces.design(name, trial, method) for name, method in methods.items()),
        [f"{name} = {pieces.solve(name, trial, method)}" for name, method in methods.items()],
        _errors(methods, experiment_of(trial)),
        [
            f"print({name})"
            for name, method in methods.items()
            if not method.is_programme and outcome_of(trial, method).recovery
        ],
    )


def weights(scenario: Scenario, from_truth: bool = True) -> str:
    trial, method = scenario.trial, scenario.second
    if not method.is_programme:
        raise InputError("Choose a weight design first.")
    experiment = experiment_of(trial)
    subject = views.subject_of(experiment, outcome_of(trial, method), from_truth=from_truth)
    signal = "truth" if from_truth and experiment.source.is_whole else pieces.answer("second", method)
    proof = ['    print(f"{name}: certificate {wli.certificate(truth, observed, second.lifting, weights).norm:.2f}")']
    return script(
        pieces.record(trial),
        pieces.design("second", trial, method),
        [f"second = {pieces.solve('second', trial, method)}"],
        _errors({"second": method}, experiment),
        [
            'for name, weights in {"plain": None, "weighted": second.weights}.items():',
            f"    scores = wli.leverage_scores({signal}, second.lifting, weights, rank={subject.rank})",
            '    print(f"{name}: sum of the missing scores {scores[~observed].sum():.1f}")',
            *(proof if merit_of(trial, method) else []),
        ],
    )


def liftings(scenario: Scenario, sample: int) -> str:
    experiment, methods = experiment_of(scenario.trial), (scenario.second, scenario.compared)
    require_short(experiment.samples.size, "This page")
    size, made = experiment.samples.size, [lifting_of(method, experiment) for method in methods]
    calls = [call("wli.Lifting", lifting.structure, size, pencil=lifting.pencil[0]) for lifting in made]
    rank = ['    print("rank", np.linalg.matrix_rank(lifting.lift(truth), rtol=1e-9))']
    return script(
        pieces.record(scenario.trial) if experiment.source.is_whole else [],
        [
            f"for lifting in {literal(calls)}:",
            f"    coefficient = sum((lifting.basis(n) ** 2).sum(axis=1).max() for n in range({size}))",
            '    print(lifting, f"R_L = {coefficient:.3f}")',
            f'    print("sample {sample} fills", lifting.counts[{sample}], "entries")',
            *(rank if experiment.source.is_whole else []),
        ],
    )
