"""A scan as a script: a function that runs one draw at one point, and a loop over the points."""

from wli.scenario.experiment import experiment_of
from wli.scenario.model import WEIGHTINGS, Scenario
from wli.scenario.scans import plans
from wli.scenario.scripts import pieces
from wli.scenario.scripts.writing import Code, literal, script


def _range(values: list[float]) -> str:
    whole = range(int(values[0]), int(values[-1]) + 1)
    return (
        f"range({whole.start}, {whole.stop})"
        if len(whole) == len(values) and list(whole) == values
        else literal(values)
    )


def scan(scenario: Scenario) -> str:
    plan, methods, trial = plans.scan_plan(scenario), plans.methods_of(scenario), scenario.trial
    names = [*plan.names, *(["seed"] if scenario.scan.draws != "this" else [])]
    free, source = {name: Code(name) for name in names}, experiment_of(trial).source
    where = "" if source.mixture is not None else "[~observed & ~np.isnan(truth)]"
    solves = [f'    "{slot}": lambda: {pieces.solve(slot, trial, own, free)},' for slot, own in methods.items()]
    is_convex = any(method.design in WEIGHTINGS for method in methods.values())
    refitted = [slot for slot, method in methods.items() if method.refit and method.design in WEIGHTINGS]
    body = [
        *pieces.record(trial, free=free, draws=scenario.scan.draws),
        *(line for slot, method in methods.items() for line in pieces.design(slot, trial, method, free)),
        "methods = {",
        *solves,
        "}",
        "done = methods[method]()",
        *(['if not getattr(done, "converged", True):', "    return np.nan"] if is_convex else []),
        f"signal = done.refitted if method in {literal(refitted)} else done.signal"
        if refitted
        else "signal = done.signal",
        f"return np.linalg.norm((signal - truth){where}) / np.linalg.norm(truth{where})"
        if where
        else "return np.linalg.norm(signal - truth) / np.linalg.norm(truth)",
    ]
    values = {name: _range(sorted({own[n] for _, own in plan.solves_at})) for n, name in enumerate(plan.names)}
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
        imports=("itertools",),
    )
