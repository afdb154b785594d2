"""The lines' estimate of the noiseless signal, averaged over the lines that the samples leave in doubt."""

from dataclasses import replace

import numpy as np
from scipy import fft, ndimage

from wli.base import progress
from wli.base.arrays import Array, Floats, Mask
from wli.lines import constants
from wli.lines.model import Fit
from wli.lines.record import exponentials
from wli.lines.refit import line_gains
from wli.lines.sampler import Chains, can_be_sampled, grid_step, sweeps_within
from wli.lines.significance import chance_gain
from wli.lines.uncertainty import covariance, jacobian
from wli.recovery.estimate import Estimate
from wli.recovery.extrapolation import evaluate
from wli.recovery.line_model import LineModel


def _unseen(model: LineModel, negligible: float) -> tuple[Array | None, Floats]:
    """The mean and variance of further weak lines that may be present. The mean is dropped if it is `negligible`.

    Each peak of the residual is weighed alone, which is right where lines are far apart.
    """
    fit, record = model.fit, model.fit.record
    counts = record.stacked(np.maximum(record.counts, 1).reshape(-1, *[1] * record.axes))
    unit, axes = max(model.noise, fit.noise) ** 2, tuple(range(-record.axes, 0))
    gain = (
        np.median(line_gains(fit)) * record.parts / 2 / unit if fit.order else chance_gain(record, 0)
    ) / record.channels
    laid_out = np.zeros(model.curve.signal.shape, fit.residual.dtype)
    laid_out.ravel()[record.positions] = fit.residual
    laid_out = record.unfolded(laid_out)
    shrink, lengths = gain / (1 + gain), [fft.next_fast_len(2 * laid_out.shape[axis], real=True) for axis in axes]
    amplitudes = (fft.rfftn if record.is_real else fft.fftn)(laid_out, lengths, axes)
    amplitudes /= counts
    power = amplitudes.real**2 + amplitudes.imag**2
    evidence = shrink / unit * counts * power - np.log1p(gain)
    evidence = evidence if record.channels == 1 else evidence.sum(axis=0) / record.redundancy
    odds = np.exp(np.clip(evidence, -100, 25)) * ((fit.order + 1) / evidence.size)
    widths = 2 * np.round(np.divide(lengths, record.extent)).astype(int) + 1
    chance = odds / (1 + widths.prod() * np.abs(ndimage.uniform_filter(odds, widths, mode="wrap")))
    variance = np.tensordot(power, shrink**2 * chance * (1 - chance), record.axes)[..., None]
    variance = 2 / record.parts * (variance + chance.sum() * shrink * unit / counts.reshape(variance.shape))
    if variance.mean() <= negligible:
        return None, variance
    mean = (fft.irfftn if record.is_real else fft.ifftn)(shrink * chance * amplitudes, lengths, axes, norm="forward")
    return mean[tuple(map(slice, laid_out.shape))].reshape(model.curve.signal.shape), variance


def _loose(fit: Fit) -> Mask:
    """The steady lines that the sampler may move. Its grid is too coarse for a strong line, or for one's neighbour."""
    record = fit.record
    least_deviation = fit.noise / np.sqrt(record.parts**2 / 2 * record.times.size * record.times.var())
    is_strong = least_deviation < constants.LOOSE_STEPS * grid_step(record, constants.POSTERIOR_GRID) * abs(
        fit.coefficients
    )
    is_near = np.cos(np.subtract.outer(fit.rates.imag, fit.rates.imag[is_strong])) > np.cos(
        constants.NEAR_BINS * 2 * np.pi / record.span
    )
    return ~(is_near.any(axis=1) | fit.damped)


def _sampled(model: LineModel, loose: Mask) -> Estimate:
    """The posterior mean and variance. Lines that are not `loose` stay, and respond to the others linearly."""
    fit, record, rng = model.fit, model.fit.record, np.random.default_rng(0)
    held = fit.only(~loose)
    held = replace(held, residual=record.values - held.at(record.times))
    waves = exponentials(held.rates, record.times)
    known = np.concatenate([waves, waves * record.times / record.span])
    known = np.concatenate([known.real, known.imag]) if record.is_real else known
    known = np.concatenate([known, record.polynomials(fit.terms, record.times)])
    spare = (record.equations - record.parts * len(known)) // 3
    slots = max(
        int(loose.sum()) + 1, min(spare, constants.MOST_SLOTS, loose.sum() + 4 if held.order > loose.sum() else spare)
    )
    chains = Chains(replace(record, values=held.residual), known, slots, fit.rates[loose], constants.POSTERIOR_GRID)

    # The held lines say how strong a line usually is.
    ratios = np.geomspace(*constants.RATIO_RANGE, 40)
    usual = np.median(np.abs(held.coefficients) ** 2) * record.parts / 2 / fit.noise**2 if held.order else 0.0
    log_prior = -held.order * (np.log(ratios) + usual / ratios)
    everywhere = exponentials(chains.grid, record.all_times)
    sweeps = sweeps_within(chains, constants.POSTERIOR_WORK, constants.POSTERIOR_SWEEPS)
    means, draws, noises = [], [], []
    for sweep in range(sweeps):
        progress.pulse()
        if sweep or loose.any() or held.order:
            chains.draw_ratio(ratios, log_prior)
        chains.sweep()
        if sweep >= sweeps // 4:
            (mean, root, noise), columns = chains.amplitudes(), chains.columns(everywhere)
            scatter = rng.standard_normal((*mean.shape, record.parts * 2)).view(root.dtype) / np.sqrt(record.parts)
            means.append(np.mean(mean[:, None] @ columns, axis=(0, 1)))
            draws.append(((mean[..., None] + root @ scatter).mT @ columns).reshape(-1, record.size))
            noises.append(noise.mean())

    mean = np.mean(means, axis=0)
    deviations, kept = np.concatenate(draws) - mean, record.times + record.start
    unit = covariance(held, np.sqrt(record.parts))
    response = jacobian(held, record.times).T @ unit
    noise_covariance = unit * np.mean(noises) / record.parts
    steady = evaluate(held, noise_covariance, model.listed[~loose], True)
    slopes = jacobian(held, record.all_times) * np.repeat(~steady.restrained, record.parts)

    def absorbed(values: Array) -> Array:
        return (np.ascontiguousarray(values).view(float) @ response @ slopes).view(values.dtype)

    scatter = np.mean(np.abs(deviations - absorbed(deviations[:, kept])) ** 2, axis=0)
    return Estimate(steady.signal + mean + absorbed(held.residual - mean[kept]), steady.variance + scatter)


def with_doubtful_lines(model: LineModel) -> Estimate:
    """Exactly the listed lines and the trend, unless some line's place or existence is in doubt."""
    # The doubtful lines take the place of any colour.
    model = replace(model, fit=replace(model.fit, colour=(), residual=model.fit.deviations))
    fit, record, plain = model.fit, model.fit.record, Estimate(model.curve.signal, model.curve.variance)
    if (
        fit.exact
        or not fit.misfit
        or fit.freedom < 2
        or record.span < 2
        or record.stride > 1
        or record.clock is not None
    ):
        return plain
    mean, variance = _unseen(model, constants.NEGLIGIBLE * float(np.median(plain.variance)))
    if can_be_sampled(record) and record.size <= 4 * record.span:
        loose = _loose(fit) & model.listed
        spare = record.times.size - fit.terms - 4 // record.parts * np.sum(~loose)
        if spare > 3 and (mean is not None or loose.any()):
            return _sampled(model, loose)
    return Estimate(plain.mean if mean is None else plain.mean + mean, plain.variance + variance)
