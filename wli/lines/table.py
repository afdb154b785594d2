"""The table of lines that a user reads, in the user's units."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from wli.arrivals import angles_of
from wli.base.arrays import Array, Floats, Mask
from wli.base.checks import as_count, as_number
from wli.base.display import Summarised, Summary, with_errors
from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.lines.model import Fit, Kind
from wli.lines.poles import rates_of, squarest
from wli.lines.record import Record
from wli.lines.refit import refit
from wli.lines.uncertainty import Blocks, covariance, each_channel, variances
from wli.record.times import as_step
from wli.record.timing import as_even
from wli.solvers.partial_svd import leading
from wli.solvers.svd import numerical_rank

if TYPE_CHECKING:
    import pandas as pd

MOST_RANK = 128


@dataclass(frozen=True, eq=False, repr=False)
class Lines(Summarised):
    """y(t) = Σ amplitude · exp(i·phase) · exp((2πi·frequency − damping)·t), or its real part.

    Time is 0 at the first sample of the record, observed or not. The line of largest amplitude comes
    first. Each `_std` is one standard deviation, in the unit of its value.

    Each array has a row for each line. For channels, amplitudes and phases have a column for each channel.
    For a plane, frequencies and dampings have a column for each axis, and a real line's second frequency is positive.

    Attributes
    ----------
    frequency
        Cycles per unit of `dt`: in [−1/2, 1/2)/dt for complex samples and [0, 1/2]/dt for real ones.
    amplitude
        In the unit of the samples; the full amplitude of a real tone.
    phase
        Radians, in (−π, π].
    damping
        Decay rate per unit of `dt`. It and its deviation are 0 if the lines were fitted as undamped.

    References
    ----------
    docs/recover.md says how the lines and their error bars are found.

    Examples
    --------
    >>> samples = wli.sampling.add_noise(wli.Mixture([0.1, 0.3], [2, 1]).sample(50), 0.1, seed=0)
    >>> print(wli.recover(samples).lines)
    2 lines, each value ± one standard deviation
      Frequency             Amplitude       Phase (rad)
      0.100039 ± 0.000055   1.997 ± 0.010   -0.0062 ± 0.0099
      0.29996 ± 0.00011     0.995 ± 0.010   0.009 ± 0.020
    """

    frequency: Floats
    frequency_std: Floats
    amplitude: Floats
    amplitude_std: Floats
    phase: Floats
    phase_std: Floats
    damping: Floats
    damping_std: Floats

    def __len__(self) -> int:
        return len(self.frequency)

    def angles(self, spacing: float = 0.5) -> Floats:
        """The directions of the lines in degrees from broadside, if the samples are a row of sensors.

        A wave from the angle θ is a tone of the frequency spacing · sin θ. Above half a wavelength, a sine that differs
        by 1/spacing fits as well, and you get the angle that is nearest to broadside.

        Parameters
        ----------
        spacing
            The distance between neighbouring positions, in wavelengths. If the lines were found with a `dt`, it is the
            wavelengths in one unit of `dt`.

        Returns
        -------
        ndarray
            In the order of the lines, with NaN where no direction gives the frequency. Real samples do not tell the
            sign.

        References
        ----------
        "Sparse arrays" in docs/arrays.md.

        Examples
        --------
        >>> snapshot = wli.Mixture([np.sin(np.radians(20)) / 2]).sample(30)
        >>> done = wli.complete(wli.sampling.hide(snapshot, wli.sampling.nested(30, 4)))
        >>> done.lines.angles(spacing=0.5).round(3)
        array([20.])
        """
        if self.frequency.ndim != 1:
            raise InputError(
                "These lines have a frequency along each of two axes, and an angle needs a row of sensors."
            )
        return angles_of(self.frequency, as_number(spacing, "The sensor spacing", 1e-6))

    def to_frame(self) -> "pd.DataFrame":
        """The lines as a table, strongest first.

        Returns
        -------
        pandas.DataFrame
            A row for each line and a column for each array. One that differs between channels or axes has a column
            for each, numbered from 0, as in `amplitude_0`.

        References
        ----------
        docs/recover.md says how the lines and their error bars are found.

        Examples
        --------
        >>> table = wli.recover(wli.Mixture([0.1, 0.3], [2, 1]).sample(50)).lines.to_frame()
        >>> table[["frequency", "amplitude"]].round(6).values
        array([[0.1, 2. ],
               [0.3, 1. ]])
        """
        import pandas as pd  # Slow to import.

        columns: dict[str, Floats] = {}
        for name, values in vars(self).items():
            columns |= (
                {name: values} if values.ndim == 1 else {f"{name}_{n}": column for n, column in enumerate(values.T)}
            )
        return pd.DataFrame(columns).rename_axis("line")

    def _summary(self) -> Summary:
        headings = {"frequency": "Frequency", "amplitude": "Amplitude", "phase": "Phase (rad)", "damping": "Damping"}
        table, notes = {}, []
        for name, heading in headings.items() if len(self) else ():
            values, deviations = (
                getattr(self, field_name).reshape(len(self), -1).T for field_name in (name, f"{name}_std")
            )
            for number in range(min(len(values), 2) if name != "damping" or values.any() else 0):
                table[heading + (f" {number}" if len(values) > 1 else "")] = with_errors(
                    values[number], deviations[number]
                )
        if self.amplitude.ndim == 2 and (count := self.amplitude.shape[1]) > 2:
            notes.append(f"These are the first 2 of {count:,} channels; to_frame() has them all.")
        title = "1 line" if len(self) == 1 else f"{len(self)} lines"
        return Summary(title + (", each value ± one standard deviation" if table else ""), {}, table, notes)


def normalised(samples: Array) -> tuple[Array, float]:
    """The samples over a power of two near their largest, so that no square overflows, and that scale."""
    largest = float(np.nanmax(np.abs(samples.view(float))))
    scale = float(np.ldexp(1.0, max(np.frexp(largest)[1] - 1, -1000)))
    return samples / scale, scale


def frequencies(record: Record, rates: Array) -> tuple[Floats, Floats]:
    """Cycles per sample, and a −1 for each real line that was mirrored to make its last frequency positive."""
    frequency = (rates.imag / (2 * np.pi) + 0.5) % 1 - 0.5
    sign = np.where(record.is_real & (record.by_axis(frequency)[:, -1] < 0), -1.0, 1.0)
    return (frequency.T * sign).T, sign


def _columns(fit: Fit, parameter_covariance: Floats, scale: float) -> Iterator[Floats]:
    """One channel's amplitudes and phases at sample 0, each followed by its deviations."""
    start, blocks = fit.record.start, Blocks.of(fit)
    rate, turn, growth = (fit.record.by_axis(values)[:, 0] for values in (fit.rates, blocks.turn, blocks.growth))

    def deviation(index: Array, rate: Array | None = None) -> Floats:
        """The standard deviation of a parameter, carried back from the first observed sample to sample 0."""
        variance = parameter_covariance[index, index]
        if rate is not None:
            variance = variance - 2 * start * parameter_covariance[index, rate]
            variance = variance + start**2 * parameter_covariance[rate, rate]
        return np.sqrt(np.abs(variance))

    yield (amplitude := scale * np.abs(fit.coefficients) * np.exp(np.minimum(-rate.real * start, 200)))
    yield amplitude * deviation(blocks.size, growth if fit.damped else None)
    yield frequencies(fit.record, fit.rates)[1] * np.angle(fit.coefficients * np.exp(-1j * rate.imag * start))
    yield np.where(fit.on_edge, 0.0, np.minimum(deviation(blocks.angle, turn), np.pi))


def tabulate(
    fit: Fit, parameter_covariance: Floats, *, dt: Any = 1.0, scale: Any = 1.0, listed: Mask | None = None
) -> Lines:
    """The lines, or the `listed` ones, of a fit to samples that were divided by `scale`, a number for each channel."""
    record, blocks = fit.record, Blocks.of(fit)
    rows = zip(each_channel(fit, parameter_covariance), np.ravel(scale), strict=True)
    by_channel = np.array([[*_columns(*row, size)] for row, size in rows])
    turn_std = np.sqrt(np.abs(variances(parameter_covariance, blocks.turn)))
    frequency_std = np.minimum(turn_std / (2 * np.pi), 0.5)
    # At 0 and 1/2 a real tone does not change with frequency to first order: state the resolution.
    frequency_std[fit.on_edge] = 0.25 / record.extent
    columns = (
        frequencies(record, fit.rates)[0] / dt,
        frequency_std / dt,
        *record.stacked(by_channel, 2),
        0.0 - fit.rates.real / dt,
        np.sqrt(np.abs(variances(parameter_covariance, blocks.growth))) / dt if fit.damped else 0 * turn_std,
    )
    strongest = np.argsort(-np.hypot.reduce(by_channel[:, 0], axis=0), kind="stable")
    if listed is not None:
        strongest = strongest[listed[strongest]]
    return Lines(*(column[strongest] for column in columns))


@single_threaded()
def lines_of(signal: Any, *, dt: Any = 1.0, order: int | None = None) -> Lines:
    """The lines of a complete 1-D record, by ESPRIT and linear amplitudes, with no refit.

    Parameters
    ----------
    dt
        The time between samples; a duration counts in seconds.
    order
        The most lines to return, a real tone counting once. By default the singular values decide.

    Returns
    -------
    Lines
        Their deviations treat every sample as measured, so they are too small for a completed record.

    References
    ----------
    Roy and Kailath's ESPRIT, on the Hankel lifting; see "Building blocks" in docs/recover.md.

    Examples
    --------
    >>> wli.lines.lines_of(np.cos(2 * np.pi * 0.2 * np.arange(30))).frequency.round(6)
    array([0.2])
    """
    (signal, scale), dt = normalised(as_even(signal, (1,), stacklevel=4)), as_step(dt)
    if np.isnan(signal).any():
        raise InputError("lines_of needs a complete record. Use wli.recover for one with missing samples.")
    record = Record.of(signal)
    most = MOST_RANK if order is None else as_count(order, "The order", 0) * (2 // record.parts)
    lifting = squarest(signal.shape)
    floor: float | None = 1e-12
    if order is None:
        values = leading(signal, lifting, min(most, *lifting.shape)).values
        # With no exact rank, the middle of the values is the level of the noise.
        is_exact = numerical_rank(values) < 0.85 * values.size
        floor = None if is_exact else 3 * np.median(values[values.size // 4 :]) / values[0]
    fit = refit(record, rates_of(signal, lifting, most, floor), Kind(damped=True), steps=0)
    if order is not None and fit.order > order:
        fit = refit(record, fit.rates[np.argsort(-np.abs(fit.coefficients))[:order]], Kind(damped=True), steps=0)
    return tabulate(fit, covariance(fit, fit.noise), dt=dt, scale=scale)
