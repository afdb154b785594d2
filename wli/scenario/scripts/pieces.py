"""The lines of a script that make a scenario's record and run its methods."""

import numpy as np

from wli import sampling
from wli.designs.named import DESIGNS
from wli.scenario.experiment import experiment_of
from wli.scenario.model import Data, Method, Sampling
from wli.scenario.outcome import lifting_of, outcome_of, pursuit_settings
from wli.scenario.scripts.writing import SEEDS, Code, call, literal, unless
from wli.solvers.dispatch import ITERATIONS
from wli.weights.profiles import stretched

TRUTH, SAMPLES, OBSERVED, LIFTING = map(Code, ("truth", "samples", "observed", "lifting"))
PROFILES = {"taper": "0.2 + 0.8 * np.sin(np.pi * x)", "edges": "1 - 0.8 * np.sin(np.pi * x)", "ramp": "1 - 0.8 * x"}


def _truth(data: Data) -> list[str]:
    signal = data.signal
    if signal.source == "example":
        return [f"record = {call('wli.example', signal.example)}", "truth = record.samples"]
    if signal.source == "record":
        values = experiment_of(data).source.truth
        parts = [call("np.array", own.tolist()) for own in (values.real, values.imag)]
        return [f"truth = {parts[0]}", *[f"truth = truth + 1j * {parts[1]}"] * np.iscomplexobj(values)]
    if signal.source == "random":
        mixture = call("wli.Mixture.random", signal.count, Code("tone_seed"), damping=signal.damping, real=signal.real)
    else:
        frequency, amplitude, phase, damping = map(
            list, zip(*(vars(c).values() for c in signal.components), strict=True)
        )
        phases = call("np.radians", phase)
        mixture = call("wli.Mixture", frequency, amplitude, phases, damping=any(damping) and damping, real=signal.real)
    return [f"mixture = {mixture}", f"truth = mixture.sample({signal.size})"]


def _mask(choice: Sampling, size: int) -> Code:
    kept, seed = min(choice.kept, size), Code("mask_seed")
    if choice.kind == "leverage":
        return call("wli.sampling.proportional", call("wli.leverage_scores", TRUTH), kept, seed)
    arguments = dict.fromkeys(sampling.FAMILIES, (kept, seed)) | {
        "truncated": (kept,),
        "bernoulli": (call("np.linspace", choice.first_probability, choice.last_probability, size), seed),
        "gaps": (choice.spans_within(size),),
        "coprime": (choice.first_spacing, choice.second_spacing),
        "nested": (choice.inner,),
        "explicit": ([position for position in choice.positions if position < size],),
    }
    return call(f"wli.sampling.{choice.kind.replace('-', '_')}", size, *arguments[choice.kind])


def hidden_by_mask(snr_db: float | None) -> list[str]:
    """From `truth` and `observed` to `samples`, and `noise` if there is any."""
    if snr_db is None:
        return ["samples = wli.sampling.hide(truth, observed)"]
    return [
        f"noise = np.sqrt(np.mean(np.abs(truth) ** 2)) * 10 ** ({literal(-snr_db)} / 20)  # {snr_db:g} dB",
        "samples = wli.sampling.hide(wli.sampling.add_noise(truth, noise, noise_seed), observed)",
    ]


def record(data: Data, *, masked: bool = True) -> list[str]:
    """Makes `truth`, and if `masked` also `observed`, `samples`, and `noise` if there is any."""
    experiment, signal = experiment_of(data), data.signal
    lines, is_measured = _truth(data), experiment.source.mixture is None
    if masked or experiment.offset:
        own_holes = "" if experiment.source.is_whole else " & ~np.isnan(truth)"
        lines.append(f"observed = {_mask(data.sampling, experiment.samples.size)}{own_holes}")
    if masked and is_measured and experiment.noise:
        lines.append(f"noise = {literal(signal.tolerance)} / 100 * truth[observed].std()")
    if experiment.offset:
        lines.append("truth = truth - truth[observed].mean()  # The mean would dwarf the lines.")
    if masked:
        lines += hidden_by_mask(signal.snr_db if signal.noisy and not is_measured else None)
    return [SEEDS.format(data.seed)] * any("_seed" in line for line in lines) + lines


def lifting(method: Method, size: int) -> Code:
    return call("wli.Lifting", method.lifting, size, pencil=method.pencil)


def _design_body(data: Data, method: Method) -> list[str]:
    """For the designs that `complete` does not know by name."""
    experiment = experiment_of(data)
    if method.design == "oracle":
        least = f"max(1e-3 * s[0], noise * np.sqrt({experiment.samples.size}))" if experiment.noise else "1e-3 * s[0]"
        return [
            '"""An oracle: adaptive weights taken from the truth."""',
            "U, s, Vh = np.linalg.svd(lifting.lift(truth), full_matrices=False)",
            f"smoothing = {least}",
            "change = (1 + (s / smoothing) ** 2) ** -0.25 - 1",
            "return wli.Weights(*(np.eye(len(Q)) + Q * change @ Q.conj().T for Q in (U, Vh.conj().T)))",
        ]
    if method.design == "profile":
        return [
            "places = [(np.arange(size) + 0.5) / size for size in lifting.shape]",
            f"return wli.Weights(*({PROFILES[method.profile]} for x in places))",
        ]
    if method.design == "custom":
        left, right = map(stretched, (method.left, method.right), lifting_of(method, experiment).shape)
        return [
            f"left = {literal(left.tolist())}",
            f"right = {literal(right.tolist())}",
            "return wli.Weights(left, right)",
        ]
    if method.design == "bands":
        return [f"return {call('wli.Weights.from_bands', LIFTING, method.band_edges)}"]
    return [f"return {call('wli.Weights.from_decay', LIFTING, method.damping)}"]


def design(name: str, data: Data, method: Method) -> list[str]:
    """The function `name`_weights, if the method needs one."""
    if method.design in (*DESIGNS, "recover", "pursuit"):
        return []
    return [f"def {name}_weights(lifting, samples):", *(f"    {line}" for line in _design_body(data, method))]


def solve(name: str, data: Data, method: Method) -> Code:
    """The call that runs the method on `samples`."""
    experiment = experiment_of(data)
    noise = experiment.noise and Code("noise")
    if method.design == "recover":
        step = Code("record.dt") if data.signal.source == "example" else unless(experiment.source.dt, 1)
        return call("wli.recover", SAMPLES, dt=step)
    if method.design == "pursuit":
        return call("wli.lines.greedy_pursuit", SAMPLES, **pursuit_settings(experiment), noise=noise)
    done = outcome_of(data, method).completion
    assert done is not None
    return call(
        "wli.complete",
        SAMPLES,
        lifting=lifting(method, experiment.samples.size) if method.pencil else unless(method.lifting, "hankel"),
        weights=unless(method.design, "uniform") if method.design in DESIGNS else Code(f"{name}_weights"),
        strength=None if method.design == "uniform" else unless(method.strength, 1),
        noise=noise,
        max_iterations=done.iterations > ITERATIONS[done.solver] and done.iterations,
    )
