"""The kinds of signal that a trial can have. Each is declared here, and other code asks for its traits."""

from dataclasses import dataclass

from wli.base.parameters import Kind


@dataclass(frozen=True)
class LayoutKind(Kind):
    noun: str
    """What a sentence calls such a record."""
    extents: tuple[str, ...]
    """The settings of a `Signal` that give a mixture's record its shape."""
    axes: tuple[str, ...]
    """What a chart calls each axis of the record."""
    argument: str | None = None
    """The `layout` that `complete` and `recover` take."""
    dimensions: int = 1
    """A tone has a frequency and a decay along so many axes, which are the last ones."""

    @property
    def is_picture(self) -> bool:
        return len(self.extents) == 2

    @property
    def has_channels(self) -> bool:
        """Whether its rows are records of their own, which share only their tones."""
        return len(self.extents) > self.dimensions

    @property
    def has_paired_frequencies(self) -> bool:
        return self.dimensions == 2

    def pencil(self, rows: int | tuple[int, ...]) -> tuple[int, ...]:
        """The pencil with so many rows along each axis that a tone runs along. A sweep may give it whole."""
        return rows if isinstance(rows, tuple) else (1,) * self.has_channels + (rows,) * self.dimensions


LAYOUTS = {
    "line": LayoutKind("Line", "one record along one axis.", "a line", ("size",), ("Sample n",)),
    "plane": LayoutKind(
        "Plane",
        "an image or a planar array, whose tones have a frequency along each axis.",
        "a plane",
        ("rows", "columns"),
        ("Row n₁", "Column n₂"),
        "plane",
        dimensions=2,
    ),
    "channels": LayoutKind(
        "Channels",
        "records that share their frequencies, with amplitudes of their own.",
        "channels",
        ("channels", "size"),
        ("Channel", "Sample n"),
        "channels",
    ),
}


def layout_name(argument: str | None) -> str:
    """The key in `LAYOUTS` for the `layout` of `complete` or of a `Series`."""
    return argument or "line"


def kind_of(argument: str | None) -> LayoutKind:
    return LAYOUTS[layout_name(argument)]
