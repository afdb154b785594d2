"""The labels that come with an array: the index and columns of pandas, and the coordinates of xarray."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from wli.base.arrays import Array
from wli.base.errors import InputError, quoted
from wli.record.samples import as_numbers, as_samples, bare

_TIME = re.compile(r"time|date|(\b|_)(t|[bhm]?jd|sec(ond)?s?|hours?|days?|years?)(\b|_)", re.IGNORECASE)
_CHANNEL = re.compile(r"chan|station", re.IGNORECASE)


class Axis(NamedTuple):
    labels: Any = None
    name: str = ""
    """What a message calls these labels."""
    is_coordinate: bool = False
    """Whether numbers on it are positions. Those of an index may be only the names of rows."""

    @property
    def likeness(self) -> int:
        """How like time the axis is: 2 for dates, 1 for a name that says so, −1 for names of
        channels, and otherwise 0.
        """
        first = [] if self.labels is None else self.labels[:1]
        if getattr(getattr(first, "dtype", None), "kind", "O") in "mM":
            return 2
        is_word = any(isinstance(label, str) and len(re.findall(r"\d+", label)) < 2 for label in first)
        return 1 if _TIME.search(self.name) else -1 if is_word or _CHANNEL.search(self.name) else 0


def _of_index(index: Any, name: str) -> Axis:
    """The labels of a pandas index. A level that never changes only names the record, and is left out."""
    if getattr(index, "nlevels", 1) > 1:
        varying = [level for level in map(index.get_level_values, range(index.nlevels)) if level.nunique() > 1]
        index = varying[0] if len(varying) == 1 else index
    return Axis(index, name)


def _of_dimension(source: Any, dimension: Any) -> Axis:
    """The coordinate along a dimension that is most like time. In a tie, the dimension's own coordinate wins."""
    axes = [
        Axis(bare(coordinate), f"the coordinate {quoted(name)}", name == dimension or bool(_TIME.search(str(name))))
        for name, coordinate in sorted(source.coords.items(), key=lambda item: item[0] != dimension)
        if name != "mask"
        and dimension in coordinate.dims
        and (coordinate.dims == (dimension,) or _TIME.search(str(name)))
    ]
    return max(axes, key=lambda axis: (axis.likeness, axis.is_coordinate), default=Axis(None, str(dimension)))


def _axes(source: Any) -> list[Axis]:
    if hasattr(source, "coords"):
        return [_of_dimension(source, dimension) for dimension in source.dims]
    # A list's `index` is a method.
    index = [_of_index(source.index, "the index")] if hasattr(getattr(source, "index", None), "dtype") else []
    return [*(index or [Axis()]), _of_index(source.columns, "the header")] if hasattr(source, "columns") else index


def _aligned(rows: Any, axes: list[Axis]) -> tuple[Any, Axis]:
    """Rows that have labels of their own, on the union of those. Rows that are merely numbered stay as they are."""
    import pandas as pd  # Slow to import.

    indexes = [pd.Index(axis.labels) for axis in axes]
    is_numbered = all(
        isinstance(index, pd.RangeIndex) and (index.step, len(index)) == (1, len(rows[0])) for index in indexes
    )
    if is_numbered or all(map(indexes[0].equals, indexes)):
        return rows, axes[0]
    try:
        columns = [pd.Series(as_numbers(row, "The samples"), index) for row, index in zip(rows, indexes, strict=True)]
        frame = pd.concat(columns, axis=1, sort=True)
    except (TypeError, ValueError, pd.errors.InvalidIndexError) as error:
        raise InputError(f"The rows differ in {axes[0].name}, and cannot be aligned by it.") from error
    return frame.T, axes[0]._replace(labels=frame.index)


def _has_time_first(axes: list[Axis], shape: tuple[int, ...]) -> bool:
    """Whether time runs along the first axis. In a tie it does only if that is longer and alone has a coordinate."""
    first, last = axes
    stands_out = first.is_coordinate and not last.is_coordinate and shape[0] > shape[1]
    return (first.likeness, stands_out) > (last.likeness, False)


def _unused(source: Any, channels: Iterable[tuple[str, Array]]) -> str:
    if "mask" in getattr(source, "coords", ()):
        return "The coordinate 'mask' was not used, since it may mark good samples or bad ones. Apply it, and drop it."
    for name, values in channels:
        if _TIME.search(name) and (np.diff(values.real) >= 0).all():
            return f"The column {name} was taken for samples. If it holds their times, move it to the index or `times`."
    return ""


class Labelled(NamedTuple):
    samples: Array
    axes: list[Axis]
    has_time_first: bool
    """Whether the channels are columns, if the record is one of channels."""
    channel_names: list[str]
    """Empty where they have none."""
    unused: str
    """A sentence on what came with the samples, may bear on them, and could not be used."""

    @classmethod
    def of(cls, source: Any, dimensions: tuple[int, ...] = (1, 2)) -> "Labelled":
        axes, is_frame = _axes(source), hasattr(source, "columns")
        rows = source if isinstance(source, list | tuple) and source and np.iterable(source[0]) else ()
        if labelled := [axis for row in rows for axis in _axes(row) if axis.labels is not None]:
            source, shared = _aligned(source, labelled)
            axes = [Axis(), shared]
        samples = as_samples(source, dimensions=dimensions)
        axes = axes if len(axes) == samples.ndim else [Axis()] * samples.ndim
        has_time_first = len(axes) == 2 and (is_frame or _has_time_first(axes, samples.shape))
        labels: Any = axes[has_time_first].labels if len(axes) == 2 else None
        names = list(map(quoted, labels)) if np.ndim(labels) == 1 else []
        channels = zip(names, samples.T if has_time_first else samples, strict=False)
        return cls(samples, axes, has_time_first, names, _unused(source, channels))
