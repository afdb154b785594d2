"""A scan as a script: a function that runs one draw at one point, and a loop over the points."""

from typing import Any

from wli.base.errors import InputError
from wli.experiments.plan import Plan
from wli.experiments.standard import Point
from wli.scenario.model import Scenario
from wli.scenario.scans import plans
from wli.scenario.scripts import pieces
from wli.scenario.scripts.writing import Code, call, literal, script


def _range(values: list[Any]) -> str:
    if isinstance(values[0], str):
        return literal(values)
    whole = range(int(values[0]), int(values[-1]) + 1)
    return (
        f"range({whole.start}, {whole.stop})"
        if len(whole) == len(values) and list(whole) == values
        else literal(values)
    )


def _sweep(plan: Plan) -> str:
    """For a study whose methods and cells all have names."""
    names, points = zip(*plan.in_files.values(), strict=True)
    columns = {axis: sorted(set(values)) for axis, values in zip(Point._fields, zip(*points, strict=True), strict=True)}
    given = {axis: values for axis, values in columns.items() if values != [Point._field_defaults.get(axis)]}
    given["trials"], given["seed"] = [plan.trials], [plan.first_cell.trial.seed]
    methods = list(dict.fromkeys(names))
    flags = (
        f"--{axis.replace('_', '-')} {' '.join(map(str, values))}".removesuffix(" True")
        for axis, values in given.items()
    )
    arguments = {axis: Code(_range(values) if values[1:] else literal(values[0])) for axis, values in given.items()}
    # The table's success is the paper's test, and not the workbench's verdict in noise.
    shown = ["error"] if plan.first_cell.criterion == "verdict" else ["success", "error"]
    return script(
        [f"# In a shell: wli sweep --methods {' '.join(methods)} {' '.join(flags)}"],
        [f"table = {call('wli.sweep', methods, **arguments)}"],
        [f'print(table.groupby({literal(["method", *plan.names])})[{literal(shown)}].agg(["mean", "median"]))'],
    )


def scan(scenario: Scenario) -> str:
    plan, methods, trial = plans.scan_plan(scenario), scenario.methods, plans.scanned_trial(scenario)
    if plan.is_sweep and "size" not in plan.names:
        return _sweep(plan)
    if scenario.scan.criterion == "angle":
        raise InputError("A scan of angles has no script. The workbench has one, and `lines.angles` gives its angles.")
    if scenario.scan.criterion == "frequency" or plan.is_along_masks:
        raise InputError("This script needs a sweep by name: the draws of wli sweep, and methods at their defaults.")
    names = [*plan.names, *(["seed"] if scenario.scan.draws != "this" else [])]
    free = {name: Code(name) for name in names}
    where = "[~observed & ~np.isnan(truth)]" if trial.signal.is_measured else ""
    solves = [f'    "{slot}": lambda: {pieces.solve(slot, trial, method, free)},' for slot, method in methods.items()]
    is_convex = any(method.is_programme for method in methods.values())
    refitted = [slot for slot, method in methods.items() if method.refit and method.is_programme]
    body = [
        *pieces.record(trial, free, scenario.scan.draws),
        *(line for slot, method in methods.items() for line in pieces.design(slot, trial, method, free)),
        "methods = {",
        *solves,
        "}",
        "done = methods[method]()",
        *(['if not getattr(done, "converged", True):', "    return np.nan"] if is_convex else []),
        f"signal = np.nan_to_num(done.refitted if method in {literal(refitted)} else done.signal)"
        if refitted
        else "signal = np.nan_to_num(done.signal)",
        f"return np.linalg.norm((signal - truth){where}) / np.linalg.norm(truth{where})"
        if where
        else "return np.linalg.norm(signal - truth) / np.linalg.norm(truth)",
    ]
    values = {name: _range(sorted({point[n] for point in plan.levels})) for n, name in enumerate(plan.names)}
    values = {"method": literal(list(methods))} | values | {"seed": f"range({plan.trials})"}
    return script(
        [f"def error_of({', '.join(['method', *names])}):", *(f"    {line}" for line in body)],
        [f"{name}_values = {values[name]}" for name in ("method", *names)],
        [
            f"for point in itertools.product({', '.join(f'{name}_values' for name in ('method', *names))}):",
            "    try:",
            '        print(*point, f"error {error_of(*point):.3g}")',
            "    except wli.InputError as refusal:",
            "        print(*point, refusal)",
        ],
        imports=("hashlib", "itertools") if scenario.scan.draws == "standard" else ("itertools",),
    )
