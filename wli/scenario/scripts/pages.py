"""A script for each page that offers one. Each prints the numbers that its page shows."""

import numpy as np

from wli.base.errors import InputError
from wli.designs.named import DESIGNS
from wli.experiments.methods import PURSUIT_SPARE_LINES
from wli.lines.planar import channel_pencil
from wli.scenario import planar, views
from wli.scenario.experiment import Experiment, experiment_of, require_short
from wli.scenario.landscape import merit_of
from wli.scenario.model import WEIGHTINGS, Method, Planar, Scenario
from wli.scenario.outcome import lifting_of, outcome_of
from wli.scenario.scripts import pieces
from wli.scenario.scripts.pieces import SAMPLES
from wli.scenario.scripts.writing import SEEDS, Code, call, literal, script, unless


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
    if experiment.source.mixture is not None:
        return _printed_errors(signals)
    if not (~experiment.observed & ~np.isnan(experiment.source.truth)).any():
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
        [f"print({name})" for name, method in methods.items() if method.design == "recover"],
    )


def weights(scenario: Scenario, from_truth: bool = True) -> str:
    trial, method = scenario.trial, scenario.second
    if method.design not in WEIGHTINGS:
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
            *proof * (merit_of(trial, method) is not None),
        ],
    )


def liftings(scenario: Scenario, sample: int) -> str:
    experiment, methods = experiment_of(scenario.trial), (scenario.second, scenario.compared)
    require_short(experiment.samples.size, "This page")
    size, made = experiment.samples.size, [lifting_of(method, experiment) for method in methods]
    calls = [call("wli.Lifting", own.structure, size, pencil=own.pencil[0]) for own in made]
    rank = ['    print("rank", np.linalg.matrix_rank(lifting.lift(truth), rtol=1e-9))']
    return script(
        pieces.record(scenario.trial, masked=False) if experiment.source.is_whole else [],
        [
            f"for lifting in {literal(calls)}:",
            f"    coefficient = sum((lifting.basis(n) ** 2).sum(axis=1).max() for n in range({size}))",
            '    print(lifting, f"R_L = {coefficient:.3f}")',
            f'    print("sample {sample} fills", lifting.counts[{sample}], "entries")',
            *rank * experiment.source.is_whole,
        ],
    )


def _planar_record(settings: Planar) -> list[str]:
    rows, columns = shape = planar.shape_of(settings)
    if settings.kind == "array":
        lines = [f"truth = wli.Mixture.random({settings.count}, tone_seed, dimensions=2).sample({shape})"]
    else:
        lines = [
            f"draws = [wli.Mixture.random({settings.count}, seed) for seed in tone_seed.spawn({rows})]",
            "channels = [wli.Mixture(draws[0].frequency, own.amplitude, own.phase) for own in draws]",
            f"truth = np.array([channel.sample({columns}) for channel in channels])",
        ]
    if planar.is_painted(settings):
        picture = [f'    "{row}",' for row in planar.spelled(planar.mask_of(settings, 0))]
        return [*lines, "painted = [", *picture, "]", 'observed = np.array([list(row) for row in painted]) == "1"']
    return [*lines, f"observed = wli.sampling.uniform({shape}, {min(settings.kept, rows * columns)}, mask_seed)"]


def _planar_solve(settings: Planar, slot: str, noise: Code | None) -> Code:
    (design, strength), shape = planar.method_of(settings, slot), planar.shape_of(settings)
    layout = "plane" if settings.kind == "array" else "channels"
    if design in DESIGNS:
        lifting = unless(settings.lifting, "hankel")
        if layout == "channels":
            lifting = call("wli.Lifting", settings.lifting, shape, pencil=channel_pencil(*shape))
        weights, power = unless(design, "uniform"), None if design == "uniform" else unless(strength, 1)
        return call("wli.complete", SAMPLES, lifting=lifting, weights=weights, strength=power, noise=noise)
    if design == "recover":
        return call("wli.recover", SAMPLES, layout=layout)
    most = settings.count + PURSUIT_SPARE_LINES
    return call("wli.lines.greedy_pursuit", SAMPLES, max_lines=most, noise=noise, layout=layout)


def two_dimensions(scenario: Scenario) -> str:
    signal, settings = scenario.trial.signal, scenario.planar
    noise = Code("noise") if signal.noisy else None
    return script(
        [
            SEEDS.format(scenario.trial.seed),
            *_planar_record(settings),
            *pieces.hidden_by_mask(signal.snr_db if signal.noisy else None),
        ],
        [f"{slot} = {_planar_solve(settings, slot, noise)}" for slot in planar.SLOTS],
        # A channel that stays missing counts as all error, as on the page.
        _printed_errors({slot: f"{slot}.signal" for slot in planar.SLOTS}, "np.nan_to_num(signal) - truth"),
    )
