"""The lines of a script that make a scenario's record and run its methods."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wli import sampling
from wli.designs.choice import GAP_MARGIN, short_pencil
from wli.designs.named import DESIGNS
from wli.experiments.methods import PURSUIT_SPARE_LINES
from wli.lifting import Lifting
from wli.scenario.experiment import LEAST_SCORE, experiment_of
from wli.scenario.model import LEVERAGE_POWERS, MAX_SIZE, WEIGHTINGS, Method, Sampling, Trial
from wli.scenario.outcome import PURSUIT_MOST_LINES, chosen_weights, has_short_pencil, outcome_of, pursuit_settings
from wli.scenario.scans.axes import NESTED_MASKS
from wli.scenario.scans.setting import GAP_MASKS
from wli.scenario.scripts.writing import SEEDS, Code, call, literal, unless
from wli.weights.factored import SMALL_SAMPLES
from wli.weights.formulas import as_numpy, variables_in

TRUTH, SAMPLES, OBSERVED, LIFTING = map(Code, ("truth", "samples", "observed", "lifting"))
FORMULA_VARIABLES = {
    "share": "",
    "position": "(np.arange(share.size) + 0.5) / share.size",
    "i": "np.arange(share.size, dtype=float)",
    "n": "share.size",
}

Free = Mapping[str, Code]
"""The axes of a scan, which stand in the script as variables."""
FIXED: Free = {}


def _truth(trial: Trial, free: Free) -> list[str]:
    signal = trial.signal
    if signal.source == "example":
        return [f"record = {call('wli.example', signal.example)}", "truth = record.samples"]
    if signal.source == "record":
        values = experiment_of(trial).source.truth
        parts = [call("np.array", own.tolist()) for own in (values.real, values.imag)]
        return [f"truth = {parts[0]}", *([f"truth = truth + 1j * {parts[1]}"] if np.iscomplexobj(values) else [])]
    if signal.source == "random":
        count, damping = free.get("tones", signal.count), free.get("damping", signal.damping)
        mixture = call("wli.Mixture.random", count, Code("tone_seed"), damping=damping, real=signal.real)
    else:
        columns = list(zip(*(vars(tone).values() for tone in signal.components), strict=True))
        frequency, amplitude, phase, rates = (
            Code(literal(list(own)) + ("[:tones]" if "tones" in free else "")) for own in columns
        )
        damping = free.get("damping", any(columns[3]) and rates)
        mixture = call(
            "wli.Mixture", frequency, amplitude, call("np.radians", phase), damping=damping, real=signal.real
        )
    size = free.get("size", signal.size)
    moved = [f"mixture = mixture.with_separation(separation / {size})"] if "separation" in free else []
    return [f"mixture = {mixture}", *moved, f"truth = mixture.sample({size})"]


def _mask(choice: Sampling, length: int, free: Free) -> list[str]:
    size, seed, is_nested = free.get("size", length), Code("mask_seed"), choice.kind in NESTED_MASKS
    kept: Any = min(choice.kept, length)
    positions: Any = [position for position in choice.positions if position < length]
    spans: Any = choice.spans_within(length)
    if "size" in free:
        kept = Code(f"max(1, round({kept} * size / {length}))")
        positions = Code(f"[n for n in {literal(list(choice.positions))} if n < size]")
        spans = Code(f"[(n, min(k, size - n)) for n, k in {literal(choice.spans_within(MAX_SIZE + 1))} if n < size]")
    kept = free.get("kept", kept) if is_nested else kept
    chances = free.get("first_chance", choice.first_probability), free.get("last_chance", choice.last_probability)
    arguments = dict.fromkeys(sampling.FAMILIES, (size, kept, seed)) | {
        "leverage": (call("wli.leverage_scores", TRUTH), kept, seed),
        "low-leverage": (Code(f"1 / wli.leverage_scores(truth).clip({LEAST_SCORE})"), kept, seed),
        "truncated": (size, kept),
        "bernoulli": (size, call("np.linspace", *chances, size), seed),
        "gaps": (size, spans),
        "coprime": (
            size,
            free.get("first_spacing", choice.first_spacing),
            free.get("second_spacing", choice.second_spacing),
        ),
        "nested": (size, free.get("inner", choice.inner)),
        "explicit": (size, positions),
    }
    name = "proportional" if choice.kind in LEVERAGE_POWERS else choice.kind.replace("-", "_")
    lines = [f"observed = {call(f'wli.sampling.{name}', *arguments[choice.kind])}"]
    if "kept" in free and not is_nested:
        lines.append(f"observed = wli.sampling.resized(observed, kept{', mask_seed' * (choice.kind not in GAP_MASKS)})")
    return lines


def hidden_by_mask(snr_db: float | Code | None) -> list[str]:
    """From `truth` and `observed` to `samples`, and `noise` if there is any."""
    if snr_db is None:
        return ["samples = wli.sampling.hide(truth, observed)"]
    return [
        f"noise = np.sqrt(np.mean(np.abs(truth) ** 2)) * 10 ** (-{literal(snr_db)} / 20)".replace("--", ""),
        "samples = wli.sampling.hide(wli.sampling.add_noise(truth, noise, noise_seed), observed)",
    ]


def _noise(trial: Trial, free: Free) -> Code | None:
    return Code("noise") if experiment_of(trial).noise or {"snr", "tolerance", "allowance"} & free.keys() else None


def _seeds(trial: Trial, draws: str) -> list[str]:
    held = {"same-mixture": ("tone_seed", 0), "same-mask": ("mask_seed", 1)}.get(draws)
    lines = [SEEDS.format(trial.seed if draws == "this" else "seed")]
    return lines + ([f"{held[0]} = np.random.SeedSequence({trial.seed}).spawn(3)[{held[1]}]  # Held."] if held else [])


def record(trial: Trial, *, masked: bool = True, free: Free = FIXED, draws: str = "this") -> list[str]:
    """Makes `truth`, and if `masked` also `observed`, `samples`, and `noise` if there is any."""
    experiment, signal = experiment_of(trial), trial.signal
    lines, is_measured = _truth(trial, free), experiment.source.mixture is None
    if experiment.source.earlier is not None:
        lines.append(f"earlier, truth = np.split(truth, [{experiment.source.earlier.size}])")
    if masked or experiment.offset:
        mask, *resizing = _mask(trial.sampling, experiment.samples.size, free)
        for line in (mask, *resizing):
            lines += [line, *(["observed &= ~np.isnan(truth)"] if not experiment.source.is_whole else [])]
    if masked and is_measured and _noise(trial, free):
        lines.append(f"noise = {literal(free.get('tolerance', signal.tolerance))} / 100 * truth[observed].std()")
    if is_measured and free:
        lines += [
            "if abs(truth[observed].mean()) > truth[observed].std():",
            "    truth = truth - truth[observed].mean()",
        ]
    elif experiment.offset:
        lines.append("truth = truth - truth[observed].mean()  # The mean would dwarf the lines.")
    if masked:
        lines += hidden_by_mask(free.get("snr", signal.snr_db if signal.noisy and not is_measured else None))
    if (
        masked
        and not is_measured
        and _noise(trial, free)
        and (allowed := free.get("allowance", signal.allowance)) != 100
    ):
        lines.append(f"noise = {literal(allowed)} / 100 * noise")
    if is_measured and free and experiment.samples.size > SMALL_SAMPLES:
        size = experiment.samples.size
        lines.append("gap = np.diff(np.flatnonzero(np.r_[True, observed, True])).max() - 1")
        lines.append(
            f"short_pencil = min(max({short_pencil(size, 0)}, round({GAP_MARGIN} * gap)), {short_pencil(size, size)})"
        )
    return _seeds(trial, draws) * any("_seed" in line for line in lines) + lines


def lifting(method: Method, size: int, free: Free = FIXED) -> Code:
    return call("wli.Lifting", method.lifting, free.get("size", size), pencil=free.get("pencil", method.pencil))


def _drawn(name: str, diagonal: Sequence[float], side: int) -> list[str]:
    places = f"np.linspace(0, 1, lifting.shape[{side}]), np.linspace(0, 1, len({name}))"
    return [f"{name} = {literal(list(diagonal) or [1])}", f"{name} = np.interp({places}, {name})"]


def _design_body(trial: Trial, method: Method, free: Free) -> list[str]:
    """The body of a weight function, for the designs that `complete` does not know by name."""
    if method.design == "oracle":
        least = "max(1e-3 * s[0], noise * np.sqrt(truth.size))" if _noise(trial, free) else "1e-3 * s[0]"
        return [
            '"""An oracle: adaptive weights taken from the truth."""',
            "U, s, Vh = np.linalg.svd(lifting.lift(truth), full_matrices=False)",
            f"smoothing = {least}",
            "change = (1 + (s / smoothing) ** 2) ** -0.25 - 1",
            "return wli.Weights(*(np.eye(len(Q)) + Q * change @ Q.conj().T for Q in (U, Vh.conj().T)))",
        ]
    if method.design in ("profile", "formula"):
        experiment = experiment_of(trial)
        # This raises an error for text that is no formula, so such text never enters a script.
        chosen_weights(method, experiment, Lifting("hankel", experiment.samples.size))
        used, values = variables_in(method.written), FORMULA_VARIABLES | {"p": "" if "p" in free else literal(method.p)}
        return [
            "def diagonal(share):",
            *(f"    {name} = {values[name]}" for name in used if values[name]),
            f"    return {as_numpy(method.written)}"
            + (" + 0 * share" if {"share", "position", "i"}.isdisjoint(used) else ""),
            "return wli.Weights(*map(diagonal, lifting.shares(~np.isnan(samples))))",
        ]
    if method.design == "custom":
        return [*_drawn("left", method.left, 0), *_drawn("right", method.right, 1), "return wli.Weights(left, right)"]
    if method.design == "bands":
        return [f"return {call('wli.Weights.from_bands', LIFTING, method.band_edges)}"]
    if method.design == "earlier":
        return ["return wli.Weights.from_record(lifting, earlier)"]
    return [f"return {call('wli.Weights.from_decay', LIFTING, free.get('rate', method.damping))}"]


def design(name: str, trial: Trial, method: Method, free: Free = FIXED) -> list[str]:
    """The function `name`_weights, if the method needs one."""
    if method.design in (*DESIGNS, "recover", "pursuit"):
        return []
    return [f"def {name}_weights(lifting, samples):", *(f"    {line}" for line in _design_body(trial, method, free))]


def answer(name: str, method: Method) -> str:
    """The record that the method gives, if its result is called `name`."""
    return f"{name}.refitted" if method.refit and method.design in WEIGHTINGS else f"{name}.signal"


def solve(name: str, trial: Trial, method: Method, free: Free = FIXED) -> Code:
    """The call that runs the method on `samples`."""
    experiment, noise = experiment_of(trial), _noise(trial, free)
    if method.design == "recover":
        step = Code("record.dt") if trial.signal.source == "example" else unless(experiment.source.dt, 1)
        return call("wli.recover", SAMPLES, dt=step)
    if method.design == "pursuit":
        told = pursuit_settings(experiment)
        if free and experiment.source.mixture is None:
            told["max_lines"] = Code(f"max(1, min(observed.sum() // 4, {PURSUIT_MOST_LINES}))")
        elif free:
            told = {
                "max_lines": Code(f"mixture.frequency.size + {PURSUIT_SPARE_LINES}"),
                "damped": Code("mixture.damping.any()"),
            }
        return call("wli.lines.greedy_pursuit", SAMPLES, **told, noise=noise)
    done = None if free else outcome_of(trial, method).completion
    if has_short_pencil(method, experiment):
        free = {"pencil": Code(done.lifting.pencil[0] if done else "short_pencil"), **free}
    has_pencil = method.pencil is not None or "pencil" in free
    return call(
        "wli.complete",
        SAMPLES,
        lifting=lifting(method, experiment.samples.size, free) if has_pencil else unless(method.lifting, "hankel"),
        weights=unless(method.design, "uniform") if method.design in DESIGNS else Code(f"{name}_weights"),
        strength=None if method.design == "uniform" else free.get("strength") or unless(method.strength, 1),
        noise=noise,
    )
