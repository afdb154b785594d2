"""What a page shows, as a Python script. It spells out the settings, and `wli.workbench` runs them as the page does."""

import json
import re
import textwrap
from collections.abc import Iterable
from dataclasses import is_dataclass
from typing import Any

from wli.base.errors import InputError
from wli.base.parameters import essential, parameters_of, value_at
from wli.experiments.plan import Plan
from wli.experiments.standard import Point
from wli.scenario.model import Scenario
from wli.scenario.scans import plans
from wli.trials import views
from wli.trials.experiment import experiment_of, require_short
from wli.trials.measures import merit_of
from wli.trials.outcome import lifting_of, outcome_of

WIDTH = 80
"""The most characters of a call or a list on one line, before it is indented."""
_NAMES = re.compile(r"(?<![\w.])(Band|Component|Gap|Method|OwnRecord|Sampling|Signal|Spike|Trial|draw|scan|solve)\(")
"""What a script may take from `wli.workbench`."""


def _bracketed(opening: str, parts: Iterable[str], closing: str) -> str:
    """Parts that are too long for one line get a line each. Numbers fill their lines."""
    parts = list(parts)
    if len(text := ", ".join(parts)) <= WIDTH - len(opening):
        return f"{opening}{text}{',' * (opening == '(' and len(parts) == 1)}{closing}"
    lines = ",\n".join(parts) if re.search("[=:]", text) else textwrap.fill(text, WIDTH, break_on_hyphens=False)
    return f"{opening}\n{textwrap.indent(lines, '    ')},\n{closing}"


def _call(function: str, named: dict[str, Any]) -> str:
    return _bracketed(f"{function}(", (f"{name}={_spelt(value)}" for name, value in named.items()), ")")


def _group(group: Any) -> str:
    """With each setting that has an effect, so that a reader sees what can be changed, and any other that was set."""
    declared, own, others = parameters_of(type(group)), dict[str, Any](), dict[str, Any]()
    in_use = getattr(group, "in_use", declared)
    for name in (*in_use, *declared):
        if (value := value_at(group, name)) != declared[name].default or (name in in_use and value is not None):
            (own if hasattr(group, name) else others)[name] = value
    made = _call(type(group).__name__, own)
    return _call(f"{made}.using", others) if others else made


def _spelt(value: Any) -> str:
    if is_dataclass(value):
        return _group(value)
    if isinstance(value, dict):
        return _bracketed("{", (f'"{key}": {_spelt(entry)}' for key, entry in value.items()), "}")
    if (
        isinstance(value, list)
        and value[2:]
        and isinstance(value[0], int)
        and value == [*range(value[0], value[-1] + 1)]
    ):
        return f"range({value[0]}, {value[-1] + 1})"
    if isinstance(value, list | tuple):
        opening, closing = "[]" if isinstance(value, list) else "()"
        return _bracketed(opening, map(_spelt, value), closing)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def _script(settings: dict[str, Any], *lines: str) -> str:
    """The settings as variables, and then the lines, with the imports that they need."""
    body = "\n".join([*(f"{name} = {_spelt(value)}" for name, value in settings.items()), "", *lines]).strip()
    imports = ["import numpy as np"] * ("np.linalg" in body) + ["import wli"]
    names = ", ".join(sorted(set(_NAMES.findall(body))))
    return "\n".join([*imports, *[f"from wli.workbench import {names}"] * bool(names), "", body, ""])


def workbench(scenario: Scenario) -> str:
    methods = {"first": essential(scenario.first), "second": essential(scenario.second)}
    has_rival = not all(method.is_programme for method in methods.values())
    is_judged = (
        not (is_measured := scenario.trial.signal.is_measured) or experiment_of(scenario.trial).interpolation_error >= 0
    )
    result = 'f"{name}: error {outcome.error:.3g}"' if is_judged else "outcome.signal"
    return _script(
        {"trial": scenario.trial.essential, "methods": methods},
        "record = draw(trial)  # Its samples, with NaN in the holes, also suit wli.complete.",
        "for name, method in methods.items():",
        "    outcome = solve(trial, method)  # Its signal is the filled record.",
        f'    print({result} if outcome.converged else f"{{name}}: no answer")',
        *["    if outcome.recovery:", "        print(outcome.recovery)"] * has_rival,
        *['print(f"straight lines: error {record.interpolation_error:.3g}")'] * (is_measured and is_judged),
    )


def weights(scenario: Scenario, from_truth: bool = True) -> str:
    trial, method = scenario.trial, scenario.second
    if not method.is_programme:
        raise InputError("Choose a weight design first.")
    experiment = experiment_of(trial)
    rank = views.subject_of(experiment, outcome_of(trial, method), from_truth=from_truth).rank
    signal = "record.truth" if from_truth and experiment.source.is_whole else "outcome.signal"
    proof = [
        "    certificate = wli.certificate(record.truth, record.observed, outcome.lifting, weights)",
        '    print(f"{name}: certificate {certificate.norm:.2f}")',
    ]
    return _script(
        {"trial": trial.essential, "method": essential(method)},
        "record, outcome = draw(trial), solve(trial, method)",
        'print(f"error {outcome.error:.3g}")',
        f"signal = {signal} - record.offset",
        'for name, weights in {"plain": None, "weighted": outcome.weights}.items():',
        f"    scores = wli.leverage_scores(signal, outcome.lifting, weights, rank={rank})",
        '    print(f"{name}: sum of the missing scores {scores[~record.observed].sum():.1f}")',
        *(proof if merit_of(trial, method) else []),
    )


def liftings(scenario: Scenario, sample: int) -> str:
    experiment = experiment_of(scenario.trial)
    require_short(experiment.samples.size, "This page")
    made = (lifting_of(method, experiment) for method in (scenario.second, scenario.compared))
    floor = "1e-6" if experiment.mixture is None else "1e-9"  # A measured record's singular values have no clear drop.
    rank = f'    print("rank", np.linalg.matrix_rank(lifting.lift(record.truth - record.offset), rtol={floor}))'
    return _script(
        {"trial": scenario.trial.essential, "shapes": [(lifting.structure, lifting.pencil) for lifting in made]},
        "record = draw(trial)",
        "for structure, pencil in shapes:",
        "    lifting = wli.Lifting(structure, record.samples.shape, pencil=pencil)",
        "    coefficient = sum((lifting.basis(n) ** 2).sum(axis=1).max() for n in range(lifting.size))",
        '    print(lifting, f"R_L = {coefficient:.3f}")',
        f'    print("sample {sample} fills", lifting.counts[{sample}], "entries")',
        *[rank] * experiment.source.is_whole,
    )


def _sweep(plan: Plan) -> str:
    """A study whose methods and cells all have names can run on all cores, and resume."""
    names, points = zip(*plan.in_files.values(), strict=True)
    columns = {axis: sorted(set(values)) for axis, values in zip(Point._fields, zip(*points, strict=True), strict=True)}
    given = {axis: values for axis, values in columns.items() if values != [Point._field_defaults.get(axis)]}
    given = {"methods": [*dict.fromkeys(names)], **given, "trials": [plan.trials], "seed": [plan.first_cell.trial.seed]}
    flags = (f"--{name.replace('_', '-')} {' '.join(map(str, values))}" for name, values in given.items())
    # The table's success is the paper's test, and not the workbench's verdict in noise.
    shown = ["error"] if plan.first_cell.criterion == "verdict" else ["success", "error"]
    return _script(
        {},
        f"# In a shell: wli sweep {' '.join(flags).replace(' True', '')}",
        f"table = {_call('wli.sweep', {name: values if values[1:] else values[0] for name, values in given.items()})}",
        f'print(table.groupby({_spelt(["method", *plan.names])})[{_spelt(shown)}].agg(["mean", "median"]))',
    )


def scan(scenario: Scenario) -> str:
    plan = plans.scan_plan(scenario)
    # The arguments of a sweep are crossed, and one strength serves all its methods.
    kinds = {(point.size, point.layout, point.strength) for _, point in plan.in_files.values()}
    if plan.is_sweep and kinds == {(plan.first_cell.trial.signal.size, "line", 1.0)}:
        return _sweep(plan)
    methods = {slot: essential(method) for slot, method in scenario.methods.items()}
    cell = plan.first_cell
    options = {"draws": cell.draws, "trials": plan.trials, "criterion": cell.criterion, "measures": cell.measures}
    words = (f"{name}={_spelt(value)}" for name, value in options.items() if value)
    return _script(
        {"trial": plans.scanned_trial(scenario), "methods": methods, "axes": plans.grid_of(scenario)},
        f"table = {_bracketed('scan(', ['trial, methods, axes', *words], ')')}",
        "print(table.to_string())",
    )
