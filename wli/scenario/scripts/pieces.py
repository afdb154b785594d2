"""The lines of a script that make a trial's record and run its methods."""

from collections.abc import Mapping
from dataclasses import astuple, replace
from typing import Any

import numpy as np

from wli.base.errors import InputError
from wli.base.parameters import parameters_of, value_at
from wli.designs.pencils import GAP_MARGIN, short_pencil
from wli.scenario.scripts.writing import Code, call, literal, unless
from wli.trials.experiment import experiment_of
from wli.trials.method import Method
from wli.trials.outcome import has_short_pencil, is_pencil_open, lifting_of, require_runnable
from wli.trials.trial import Trial
from wli.weights.factored import SMALL_SAMPLES

SAMPLES = Code("samples")
SEEDS = "tone_seed, mask_seed, noise_seed = np.random.SeedSequence({}).spawn(3)"
Free = Mapping[str, Code]
"""The axes of a scan, which stand in the script as variables."""
FIXED: Free = {}


def _values(group: Any, free: Free) -> dict[str, Any]:
    """The group's settings, with a variable in place of each that is an axis."""
    return {
        name: free.get(parameter.axis, value_at(group, name)) for name, parameter in parameters_of(type(group)).items()
    }


def _random_mixture(trial: Trial, values: dict[str, Any]) -> list[str]:
    signal, (count, size, least) = trial.signal, (literal(values[name]) for name in ("count", "size", "min_separation"))
    traits = {"damping": values["damping"], "real": signal.real, "dimensions": signal.layout == "plane" and 2}
    if signal.layout == "channels":
        mixture = call("wli.Mixture.random", Code(count), Code("seed"), **traits)
        return [f"draws = [{mixture} for seed in tone_seed.spawn({signal.channels})]", "mixture = draws[0]"]
    lines = [f"mixture = {call('wli.Mixture.random', Code(count), Code('tone_seed'), **traits)}"]
    if values["min_separation"]:
        lines.append(f"mixture.frequency[:] *= 1 - {count} * {least} / ({size} / {1 + signal.real})")
        lines.append(f"mixture.frequency[:] += {least} / {size} * (np.argsort(np.argsort(mixture.frequency)) + 0.5)")
    if values["separation"] is not None:
        lines.append(f"mixture.frequency[1] = mixture.frequency[0] + {literal(values['separation'])} / {size}")
    return lines


def _truth(trial: Trial, free: Free) -> list[str]:
    signal, values = trial.signal, _values(trial.signal, free)
    if signal.source == "example":
        return [f"record = {call('wli.example', signal.example)}", "truth = record.samples"]
    if signal.source == "record":
        whole = experiment_of(replace(trial, signal=replace(signal, set_aside=0.0))).truth
        real, imaginary = (call("np.array", part.tolist()) for part in (whole.real, whole.imag))
        return [f"truth = {real}", *([f"truth = truth + 1j * {imaginary}"] if np.iscomplexobj(whole) else [])]
    if signal.source == "random":
        lines = _random_mixture(trial, values)
    else:
        columns = list(zip(*map(astuple, signal.components), strict=True))
        frequency, amplitude, phase, rates = (
            Code(literal(list(column)) + ("[:tones]" if "tones" in free else "")) for column in columns
        )
        damping = free.get("damping", any(columns[3]) and rates)
        mixture = call(
            "wli.Mixture", frequency, amplitude, call("np.radians", phase), damping=damping, real=signal.real
        )
        lines = [f"mixture = {mixture}"]
    if values["closest"] is not None:
        lines.append(f"mixture = mixture.with_separation({literal(values['closest'])} / {values['size']})")
    if signal.layout == "channels":
        lines.append("draws = [wli.Mixture(mixture.frequency, d.amplitude, d.phase, d.damping, d.real) for d in draws]")
        return [*lines, f"truth = np.array([channel.sample({signal.size}) for channel in draws])"]
    return [*lines, f"truth = mixture.sample({signal.shape if signal.layout == 'plane' else values['size']})"]


def _mask(trial: Trial, free: Free, afresh: bool) -> list[str]:
    choice, truth = trial.sampling, experiment_of(trial).truth
    values, kind = _values(choice, free) | {"size": free.get("size", truth.size)}, choice.declared
    for name in ("kept", "resized"):
        values[name] = (count := getattr(choice, name)) and min(count, truth.size)
        if count and "size" in free:
            values[name] = Code(f"max(1, round({values[name]} * size / {truth.size}))")
    if "kept" in free:
        values |= {"kept": free["kept"], "resized": None} if choice.takes_count(afresh) else {"resized": free["kept"]}
    steps = [kind.code.format(**{name: literal(value) for name, value in values.items()})]
    if truth.ndim == 2:
        steps.append("observed.reshape(truth.shape)")
    if values["resized"]:
        steps.append(f"wli.sampling.resized(observed, {values['resized']}{'' if kind.has_gaps else ', mask_seed'})")
    holes = ["observed &= ~np.isnan(truth)"] if np.isnan(truth).any() else []
    return [line for step in steps for line in (f"observed = {step}", *holes)]


def _noise(trial: Trial, free: Free) -> Code | None:
    return Code("noise") if experiment_of(trial).noise or {"snr", "tolerance", "allowance"} & free.keys() else None


def _seeds(trial: Trial, free: Free, draws: str) -> list[str]:
    lines = [SEEDS.format(trial.seed if draws == "this" else "seed")]
    if draws == "standard":
        values = _values(trial.signal, free) | {"kept": free.get("kept", trial.sampling.kept)}
        if "size" in free and "kept" not in free:
            values["kept"] = (
                f"max(1, round({min(trial.sampling.kept, trial.signal.size)} * size / {trial.signal.size}))"
            )
        key = f'",".join(map(str, [{values["size"]}, {values["kept"]}, {values["count"]}, {trial.seed}, seed]))'
        return [f'seed = int.from_bytes(hashlib.sha256({key}.encode()).digest()[:5], "big")', *lines]
    held = {"same-mixture": ("tone_seed", 0), "same-mask": ("mask_seed", 1)}.get(draws)
    return lines + ([f"{held[0]} = np.random.SeedSequence({trial.seed}).spawn(3)[{held[1]}]  # Held."] if held else [])


def _mixtures_samples(trial: Trial, free: Free) -> list[str]:
    values = _values(trial.signal, free)
    if not (trial.signal.noisy or "snr" in free):
        return ["samples = wli.sampling.hide(truth, observed)"]
    return [
        f"noise = np.sqrt(np.mean(np.abs(truth) ** 2)) * 10 ** (-{literal(values['snr_db'])} / 20)".replace("--", ""),
        "samples = wli.sampling.hide(wli.sampling.add_noise(truth, noise, noise_seed), observed)",
        *([f"noise = {literal(values['allowance'])} / 100 * noise"] if values["allowance"] != 100 else []),
    ]


def _measured_samples(trial: Trial, free: Free) -> list[str]:
    experiment, lines = experiment_of(trial), []
    if _noise(trial, free):
        lines.append(f"noise = {literal(free.get('tolerance', trial.signal.tolerance))} / 100 * truth[observed].std()")
    if (free and not trial.signal.spacing) or experiment.offset:
        lines.append("if abs(truth[observed].mean()) > truth[observed].std():  # The mean would dwarf the lines.")
        lines.append("    truth = truth - truth[observed].mean()")
    if free and (size := experiment.samples.size) > SMALL_SAMPLES:
        lines.append("gap = np.diff(np.flatnonzero(np.r_[True, observed, True])).max() - 1")
        lines.append(
            f"short_pencil = min(max({short_pencil(size, 0)}, round({GAP_MARGIN} * gap)), {short_pencil(size, size)})"
        )
    return [*lines, "samples = wli.sampling.hide(truth, observed)"]


def record(trial: Trial, free: Free = FIXED, draws: str = "this") -> list[str]:
    """Makes `truth`, `observed`, `samples`, and `noise` if there is any."""
    lines, earlier = _truth(trial, free), experiment_of(trial).source.earlier
    if earlier is not None:
        lines.append(f"earlier, truth = np.split(truth, [{earlier.size}])")
    lines += _mask(trial, free, draws == "standard")
    lines += (_measured_samples if trial.signal.is_measured else _mixtures_samples)(trial, free)
    return _seeds(trial, free, draws) + lines if any("_seed" in line for line in lines) else lines


def design(name: str, trial: Trial, method: Method, free: Free = FIXED) -> list[str]:
    """The function `name`_weights, if the method needs one."""
    if not method.is_programme or method.is_named or method.declared.code is None:
        return []
    require_runnable(trial, method)  # So text that is no formula never enters a script.
    values = {name: literal(value) for name, value in _values(method, free).items()}
    body = method.declared.code(**values, method=method, noise=_noise(trial, free) or 0)
    return [f"def {name}_weights(lifting, samples):", *(f"    {line}" for line in body.splitlines())]


def answer(name: str, method: Method) -> str:
    """The record that the method gives, if its result is called `name`."""
    return f"{name}.refitted" if method.refit and method.is_programme else f"{name}.signal"


def solve(name: str, trial: Trial, method: Method, free: Free = FIXED) -> str:
    """The call that runs the method on `samples`."""
    experiment, noise, source = experiment_of(trial), _noise(trial, free), experiment_of(trial).source
    if not method.is_programme:
        if method.declared.code is None:
            raise InputError(f"“{method.label}” has no public function for a script. A sweep by name can run it.")
        step, layout = (
            "" if source.dt == 1 else f", dt={source.dt!r}",
            f', layout="{source.layout}"' if source.layout else "",
        )
        return method.declared.code(trial=trial, noise=noise or 0, step=step, layout=layout)
    values, lifting = _values(method, free), unless(method.lifting, "hankel")
    # A function gets the lifting as it is given, so the pencil that the page takes for it is written out.
    is_written = not method.is_named if is_pencil_open(method) else has_short_pencil(method, experiment)
    if is_written and "pencil" not in free:
        pencil = lifting_of(method, experiment).pencil
        varies = free and has_short_pencil(method, experiment)
        values["pencil"] = Code("short_pencil") if varies else pencil if source.layout else pencil[0]
    if values["pencil"] is not None:
        lifting = call("wli.Lifting", method.lifting, Code("samples.shape"), pencil=values["pencil"])
    weights = method.design if method.is_named else Code(f"{name}_weights")
    strength = unless(values["strength"], 1) if "strength" in method.in_use else None
    return call(
        "wli.complete",
        SAMPLES,
        layout=unless(source.layout, "plane"),
        lifting=lifting,
        weights=weights,
        strength=strength,
        noise=noise,
    )
