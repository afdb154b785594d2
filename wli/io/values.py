"""The samples of a table: which are missing, and what becomes of repeated ones."""

import re
from typing import NamedTuple

import numpy as np

from wli.base.arrays import Array, Indices, Mask
from wli.base.errors import InputError
from wli.io import cells, units
from wli.io.columns import DECIBELS, Roles
from wli.io.options import OPTIONS, ChoiceNeeded, ReadOptions, counted, quoted
from wli.io.table import Table
from wli.record.codes import codes_in, dropouts_in, unmarked

_APART = "If the columns are no magnitude and phase, set `values` alone, to the one that is the record."
_COARSE = (
    "If the times are printed with too few digits, export them with more: no unbroken record explains them. "
    "Only if the rows are repeated readings, set `repeats` to mean, first or last."
)


class Polar(NamedTuple):
    """How a magnitude and a phase are written."""

    in_decibels: bool
    in_degrees: bool

    @classmethod
    def of(cls, roles: Roles, magnitudes: Array, angles: Array, options: ReadOptions) -> "Polar":
        magnitude, phase = roles.values[0], roles.imaginary[0]
        in_decibels = options.decibels or any(word in DECIBELS for word in units.words(magnitude))
        if not in_decibels and (magnitudes < 0).any():
            raise InputError(
                f"Some magnitudes in {quoted(magnitude)} are negative. If they are in dB, set `decibels`. {_APART}"
            )
        stated = options.phase_unit or " ".join(units.words(phase)) + (" deg" if "°" in phase else "")
        if unit := re.search(r"\b(deg|rad)", stated):
            return cls(in_decibels, unit[1] == "deg")
        angles = angles[~np.isnan(angles)]
        # Only a phase that wraps round shows its unit.
        jump = np.abs(np.diff(angles)).max(initial=0)
        if (jump > 300 and np.ptp(angles) <= 360) or (jump > 5 and np.ptp(angles) <= 6.284):
            return cls(in_decibels, in_degrees=bool(jump > 300))
        raise ChoiceNeeded(
            f"Set `phase_unit` to the unit of {quoted(phase)}. {_APART}", "phase_unit", ("degrees", "radians")
        )

    def joined(self, magnitude: Array, phase: Array) -> Array:
        size = 10 ** (np.minimum(magnitude, 6000) / 20) if self.in_decibels else magnitude
        return size * np.exp(1j * (np.radians(phase) if self.in_degrees else phase))

    def parted(self, values: Array) -> tuple[Array, Array]:
        size = 20 * np.log10(np.abs(values) + 1e-300) if self.in_decibels else np.abs(values)
        return size, np.angle(values, self.in_degrees)


def row_values(table: Table, roles: Roles, options: ReadOptions, notes: list[str]) -> tuple[Array, Polar | None]:
    """The value of each row, with a column for each channel. Adds to `notes` which codes were taken as missing."""
    values, second = (
        np.array([table.numbers(name, options, options.missing) for name in names])
        for names in (roles.values, roles.imaginary)
    )
    if roles.imaginary and (np.iscomplexobj(values) or np.iscomplexobj(second)):
        raise InputError("The values are complex already. Leave `imaginary` and `phase` out.")
    if roles.flag:
        values[:, _flagged(table.columns[roles.flag[0]], options.bad_flags)] = np.nan
    elif options.bad_flags:
        raise InputError("Set `flag` to the column that holds `bad_flags`.")
    # A code shows in the column as it was written, and no longer once that is part of a complex value.
    marks_in = codes_in if table.audio_subtype is None else dropouts_in
    (values, found), (second, more) = (
        unmarked(part, options.codes, not options.is_matrix, marks_in) for part in (values, second)
    )
    notes += found + more
    polar = Polar.of(roles, values[0], second[0], options) if roles.is_polar else None
    if roles.imaginary:
        values = polar.joined(values, second) if polar else values + 1j * second
    return (values.conj() if options.conjugate else values).T, polar


def _flagged(flags: Array, bad_flags: tuple[str, ...]) -> Mask:
    def meaning(flag: str) -> object:
        number = cells.to_number(flag, "point")
        return flag.lower() if number is None else number

    distinct, inverse = np.unique(np.asarray(flags, str), return_inverse=True)
    bad = set(map(meaning, bad_flags))
    marks = [
        meaning(flag) in bad if bad else meaning(flag) not in (0, "false") and not cells.is_missing(flag)
        for flag in map(str, distinct)
    ]
    return np.array(marks)[inverse]


def placed(values: Array, positions: Indices, size: int, table: Table, options: ReadOptions, notes: list[str]) -> Array:
    """The values on the grid. Adds to `notes` what became of repeated times."""
    samples = np.full(size, np.nan, values.dtype)
    rows = np.flatnonzero(~np.isnan(values))
    if (np.diff(positions) > 0).all():
        samples[positions[rows]] = values[rows]
        return samples
    rows = rows[::-1] if options.repeats == "last" else rows
    points, first, group, counts = np.unique(positions[rows], True, True, True)
    samples[points] = values[rows[first]]
    differing = np.flatnonzero(values[rows] != samples[positions[rows]])
    if len(differing) and options.repeats is None:
        one, other = rows[first[group[differing[0]]]], rows[differing[0]]
        raise ChoiceNeeded(
            f"The same time has different values on {table.place(one)} and {table.place(other)}. "
            + (
                _COARSE
                if points.size < min(0.9 * rows.size, rows.size - 2)
                else "Set `repeats` to mean, first or last."
            ),
            "repeats",
            OPTIONS["repeats"].metadata["choices"],
        )
    if len(differing) and options.repeats == "mean":
        sums = np.zeros(len(points), values.dtype)
        np.add.at(sums, group, values[rows])
        samples[points] = sums / counts
    if repeated := np.count_nonzero(counts > 1):
        outcome = f"the {options.repeats} value is used" if len(differing) else "the values agree"
        notes.append(f"Found {counted(int(repeated), 'repeated time')}; {outcome}.")
    return samples


def suspicions(samples: Array) -> list[str]:
    """A note on values that look like times."""
    values = samples.real[~np.isnan(samples)]
    is_even = len(values) > 4 and values[0] != values[1] and np.allclose(np.diff(values), values[1] - values[0], atol=0)
    return ["The values change in equal steps, as times do. Check `values`."] if is_even else []
