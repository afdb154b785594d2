"""Gibbs sampling of steady lines on a fine grid of frequencies, in several chains at once.

A chain has slots, each empty or holding one line. Amplitudes are Gaussian, with `ratio` times the variance of the
white noise. They and the noise level are integrated out, so a step can weigh every frequency for one slot exactly.
"""

import numpy as np
from scipy import linalg

from wli.base.arrays import Array, Floats
from wli.lines import constants
from wli.lines.record import Record


def _squared(values: Array) -> Floats:
    return values.real**2 + values.imag**2


def grid_step(record: Record, oversampling: int) -> float:
    """Radians per sample between the frequencies that a line may take."""
    return 2 * np.pi / (oversampling * record.span)


class Chains:
    """Lines that explain `record` in so far as the rows of `known`, with any coefficients, cannot."""

    def __init__(self, record: Record, known: Array, slots: int, start: Array, oversampling: int) -> None:
        self._real, self._parts, self._rng = record.is_real, record.parts, np.random.default_rng(0)
        step, count = grid_step(record, oversampling), constants.CHAINS
        self.grid = 1j * step * (np.arange(round(np.pi * record.parts / step)) + 0.5)
        unexplained = linalg.null_space(known.conj()).conj() if len(known) else np.eye(record.times.size)
        self._values = record.values @ unexplained / record.peak
        self._waves = np.exp(self.grid[:, None] * record.times) @ unexplained
        self._matched = self._waves.conj().T.astype(np.complex64, order="C")
        self._scale = record.peak
        angles = np.abs(np.angle(np.exp(1j * start.imag))) if self._real else start.imag % (2 * np.pi)
        self.bins, self.active = np.zeros((count, slots), np.intp), np.zeros((count, slots), bool)
        self.bins[:, : start.size] = np.minimum(angles // step, self.grid.size - 1)
        self.active[:, : start.size] = True
        self.ratio = np.ones(count)
        self.work = slots * 2 / record.parts * (300 + self.grid.size) * (1 + self.freedom / 100)
        """A measure of work that is proportional to the time of a sweep."""

    @property
    def freedom(self) -> int:
        """The number of samples less the number of rows in `known`."""
        return self._values.size

    def rates(self, chain: int) -> Array:
        return self.grid[self.bins[chain, self.active[chain]]]

    def columns(self, waves: Array) -> Array:
        """Each chain's basis, a row per coefficient, given one row of `waves` for each frequency of the grid."""
        rows = waves[self.bins] * self.active[..., None]
        return np.concatenate([rows.real, rows.imag], axis=1) if self._real else rows

    def _decomposed(self) -> tuple[Floats, Array, Array, Array]:
        """The eigenvalues and vectors of each Gram matrix, the basis rotated to them, and the record's share in it."""
        rows = self.columns(self._waves)
        values, vectors = np.linalg.eigh(rows.conj() @ rows.mT)
        rotated = vectors.mT @ rows
        return np.maximum(values, 0), vectors, rotated, rotated.conj() @ self._values

    def draw_ratio(self, ratios: Floats, log_prior: Floats) -> None:
        values, _, _, shares = self._decomposed()
        spread = 1 + ratios[:, None, None] * values
        misfit = _squared(self._values).sum() - ratios[:, None] * (_squared(shares) / spread).sum(axis=2)
        odds = log_prior[:, None] - self._parts / 2 * (
            np.log(spread).sum(axis=2) + self.freedom * np.log(np.maximum(misfit, 1e-20))
        )
        self.ratio = ratios[(odds + self._rng.gumbel(size=odds.shape)).argmax(axis=0)]

    def amplitudes(self) -> tuple[Array, Array, Floats]:
        """For each chain: the mean of its coefficients, a root of their covariance, and the noise variance."""
        values, vectors, _, shares = self._decomposed()
        shrunk = 1 / (1 / self.ratio[:, None] + values)
        misfit = _squared(self._values).sum() - (shrunk * _squared(shares)).sum(axis=1)
        noise = self._scale**2 * np.abs(misfit) / max(self.freedom - 2 / self._parts, 1)
        mean = self._scale * (vectors @ (shrunk * shares)[..., None])[..., 0]
        return mean, vectors * np.sqrt(noise[:, None] * shrunk)[:, None], noise

    def _rebuild(self) -> None:
        """With P the inverse covariance, a a wave and y the record: P, yᴴPy, and on the grid aᴴPa, aᴴPā and aᴴPy."""
        values, _, rotated, _ = self._decomposed()
        roots = rotated / np.sqrt(1 / self.ratio[:, None] + values)[..., None]
        self._precision = np.eye(self.freedom) - roots.mT @ roots.conj()
        weighted = self._precision @ self._values
        self.misfit = (weighted @ self._values.conj()).real
        self._match = weighted.astype(np.complex64) @ self._matched
        spectra = (roots.reshape(-1, self.freedom).astype(np.complex64) @ self._matched).reshape(*values.shape, -1)
        self._norm = _squared(self._matched).sum(axis=0) - _squared(spectra).sum(axis=1)
        if self._real:
            self._skew = (self._matched**2).sum(axis=0) - (spectra**2).sum(axis=1)

    def _move(self, slot: int, sign: int) -> None:
        """Take the slot's line out of the covariance (+1) or put it in (−1), by Sherman and Morrison's formula."""
        if not (active := self.active[:, slot]).any():
            return
        wave = self._waves[self.bins[:, slot]]
        for column in (wave.real, wave.imag) if self._real else (wave,):
            image = (self._precision @ column[..., None])[..., 0]
            weight = active / (sign / self.ratio - np.vecdot(column, image).real)
            share = image.conj() @ self._values
            self._precision += (weight[:, None] * image)[:, :, None] * image.conj()[:, None]
            self.misfit += weight * _squared(share)
            spectrum = image.astype(np.complex64) @ self._matched
            self._match += spectrum * (weight * share).astype(np.complex64)[:, None]
            weight = weight.astype(np.float32)[:, None]
            self._norm += weight * _squared(spectrum)
            if self._real:
                self._skew += weight * spectrum**2

    def _log_gains(self) -> Floats:
        """The log likelihood ratio of one more line, at every frequency."""
        ratio, misfit = (
            self.ratio.astype(np.float32)[:, None],
            np.maximum(self.misfit, 1e-20).astype(np.float32)[:, None],
        )
        norm, removed = np.maximum(self._norm, 0), _squared(self._match)
        if self._real:
            norm = 1 + ratio / 2 * norm
            volume = np.maximum(norm**2 - ratio**2 / 4 * _squared(self._skew), 1)
            removed = norm * removed - ratio / 2 * (self._skew.conj() * self._match**2).real
        else:
            volume = 1 + ratio * norm
        left = np.maximum(1 - ratio / misfit * removed / volume, 1e-5)
        return -self._parts / 2 * (np.log(volume) + self.freedom * np.log(left))

    def sweep(self, *, full: bool = False) -> None:
        """Draw each slot anew given the others. It may come out empty, unless all are to be `full`."""
        self._rebuild()
        count, slots = self.bins.shape
        for slot in range(slots):
            self._move(slot, 1)
            gains = self._log_gains()
            highest = gains.max(axis=1)
            # Far below the peak, exp would slow down on subnormal numbers.
            totals = np.exp(np.maximum(gains - highest[:, None], -40)).cumsum(axis=1)
            others = self.active.sum(axis=1) - self.active[:, slot]
            odds = highest + np.log(totals[:, -1] / self.grid.size * (others + 1) / (slots - others))
            self.active[:, slot] = full or self._rng.logistic(size=count) < odds + np.log(constants.ONE_MORE_LINE)
            self.bins[:, slot] = (totals >= self._rng.random((count, 1), np.float32) * totals[:, -1:]).argmax(axis=1)
            self._move(slot, -1)


def can_be_sampled(record: Record) -> bool:
    """Whether the sampler can afford the record."""
    return record.is_single and record.equations <= constants.SMALL_EQUATIONS and record.span <= constants.SMALL_SPAN


def sweeps_within(chains: Chains, work: float, most: int) -> int:
    """As many sweeps as `work` pays for, so that the time does not grow with the record."""
    return int(np.clip(work / chains.work, 4, most))
