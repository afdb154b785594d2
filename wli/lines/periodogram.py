"""Periodograms of a record with holes: the usual tools, to hold a recovery against."""

import numpy as np
from scipy import fft

from wli.base.arrays import Array, Floats
from wli.lines.record import Record
from wli.lines.spectrum import periodogram


def lomb_scargle(samples: Array, dt: float = 1.0, oversampling: int = 8) -> tuple[Floats, Floats]:
    """Frequencies in cycles per unit of `dt`, and heights scaled so that a lone tone shows its amplitude.

    The kept samples lie on a grid, so two FFTs give the least-squares fit of a sinusoid at every
    frequency exactly. Remove any offset from the samples first.
    """
    observed = ~np.isnan(samples)
    count, length = np.count_nonzero(observed), 2 * fft.next_fast_len(oversampling * samples.size // 2 + 1)
    zero_filled = np.where(observed, samples, 0)
    if np.iscomplexobj(samples):
        heights = np.abs(fft.fft(zero_filled, length)) / count
        return fft.fftshift(fft.fftfreq(length, dt)), fft.fftshift(heights)
    sums = fft.rfft(zero_filled, length)
    window = fft.fft(observed.astype(float), length)[2 * np.arange(sums.size) % length]
    # Lomb's shift in time makes the sine and the cosine orthogonal on the kept samples.
    sums *= np.exp(-0.5j * np.angle(window))
    cosine_norm, sine_norm = count + np.abs(window), np.maximum(count - np.abs(window), 1e-9 * count)
    heights = np.hypot(sums.real / np.sqrt(cosine_norm), sums.imag / np.sqrt(sine_norm))
    return fft.rfftfreq(length, dt), 2 * heights / np.sqrt(count)


def zero_filled_peaks(samples: Array, oversampling: int = 32) -> Floats:
    """The frequencies of the peaks of the FFT with zeros in the holes, highest first, in cycles per sample."""
    heights = np.abs(fft.fft(np.where(np.isnan(samples), 0, samples), oversampling * samples.size))
    peaks = np.flatnonzero((heights > np.roll(heights, 1)) & (heights >= np.roll(heights, -1)))
    if not np.iscomplexobj(samples):
        peaks = peaks[2 * peaks <= heights.size]
    return fft.fftfreq(heights.size)[peaks[np.argsort(-heights[peaks])]]


def plane_spectrum(samples: Array, most: int) -> tuple[Floats, Floats, Floats]:
    """The frequencies along each axis, at most so many, and the tapered FFT's heights, with zeros in the holes.

    A lone complex tone shows its amplitude. Where bins are pooled, the highest of each pool is kept.
    """
    taper = np.outer(*(np.hanning(length + 2)[1:-1] for length in samples.shape)) * ~np.isnan(samples)
    bins = [min(most, max(64, 2 * length)) for length in samples.shape]
    pools = [-(-length // count) for length, count in zip(samples.shape, bins, strict=True)]
    heights = np.abs(fft.fftshift(fft.fft2(taper * np.nan_to_num(samples), np.multiply(bins, pools)))) / (
        taper.sum() or 1
    )
    down, across = (fft.fftshift(fft.fftfreq(count)) for count in bins)
    return down, across, heights.reshape(bins[0], pools[0], bins[1], pools[1]).max(axis=(1, 3))


def channel_spectrum(samples: Array, bins: int = 512) -> tuple[Floats, Floats]:
    """Frequencies, and the root mean square over the rows of the FFT's heights, with zeros in the holes."""
    counts = np.maximum(np.sum(~np.isnan(samples), axis=1, keepdims=True), 1)
    heights = np.sqrt(np.mean(np.abs(fft.fft(np.nan_to_num(samples), bins) / counts) ** 2, axis=0))
    return fft.fftshift(fft.fftfreq(bins)), fft.fftshift(heights)


def uneven_spectrum(samples: Array, times: Floats, highest: float) -> tuple[Floats, Floats]:
    """As `lomb_scargle`, up to the frequency `highest`, by the classical periodogram at these ascending times."""
    record = Record.of(samples).timed(2 * highest * times)
    power, step = periodogram(record, record.values, 8 if record.span < 2**15 else 2)
    heights = 2 / record.parts * np.sqrt(power / record.times.size)
    if record.is_real:
        return highest * step / np.pi * np.arange(power.size), heights
    return 2 * highest * fft.fftshift(fft.fftfreq(power.size)), fft.fftshift(heights)
