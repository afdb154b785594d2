"""The periodogram as a user reads it: in amplitudes along frequencies, with zeros in the holes."""

from dataclasses import replace

import numpy as np
from scipy import fft, ndimage

from wli.base.arrays import Array, Floats
from wli.lines.layouts import Plane, record_of
from wli.lines.spectrum import periodogram, strongest_peaks
from wli.lines.table import frequencies, normalised


def fourier_amplitudes(samples: Array, dt: float = 1.0, times: Floats | None = None) -> tuple[Floats, Floats]:
    """Frequencies up to 1/(2 dt), and heights at which a lone tone shows its amplitude.

    Of channels it is the root mean square. Samples that lie on no grid come with their ascending `times`.
    """
    samples, scale = normalised(np.ascontiguousarray(samples))
    record = record_of(samples, "channels" if samples.ndim == 2 else None)
    # On a grid the frequencies must not depend on the holes, so that two spectra can share them.
    record = replace(record, span=record.size) if times is None else record.timed(times / dt)
    power, step = periodogram(record, record.values, 8 if record.span <= 100 else 4)
    heights = 2 / record.parts * scale * np.sqrt(power / record.times.size)
    if record.is_real:
        return step / (2 * np.pi * dt) * np.arange(power.size), heights
    return fft.fftshift(fft.fftfreq(power.size, dt)), fft.fftshift(heights)


def zero_filled_peaks(samples: Array) -> Floats:
    """The frequencies of the periodogram's peaks, highest first, in cycles per sample."""
    record = record_of(normalised(samples)[0])
    return frequencies(record, strongest_peaks(record, record.values, samples.size, oversampling=32)[0])[0]


def plane_spectrum(samples: Array, most: int) -> tuple[Floats, Floats, Floats]:
    """The frequencies along each axis, at most so many, and the heights after a taper.

    A lone complex tone shows its amplitude. Where bins are pooled, the highest of each pool is kept.
    """
    taper = np.outer(*(np.hanning(length + 2)[1:-1] for length in samples.shape)) * ~np.isnan(samples)
    tapered, scale = normalised(taper * np.nan_to_num(samples))
    record = Plane.of(tapered)
    power = fft.fftshift(periodogram(record, record.values, max(2, 64 // max(samples.shape)))[0])
    down, across = pools = [-(-length // most) for length in power.shape]
    heights = np.sqrt(samples.size * ndimage.maximum_filter(power, pools, mode="wrap")[::down, ::across])
    first, second = (fft.fftshift(fft.fftfreq(length)) for length in power.shape)
    return first[::down], second[::across], scale * heights / (taper.sum() or 1)
