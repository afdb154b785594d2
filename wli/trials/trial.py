"""The settings of a trial: a signal of any shape, its noise, a mask, what is spoilt, and a seed."""

from dataclasses import dataclass, field

from wli.base.parameters import Choice, essential, setting
from wli.io.examples import EXAMPLES
from wli.trials.layouts import LAYOUTS, LayoutKind, kind_of
from wli.trials.masks import KEPT, MASKS, MAX_SIZE, MaskKind

MAX_COMPONENTS, MAX_SPIKES = 40, 200
MAX_SEED = 2**53 - 1
"""The largest integer that a browser holds exactly."""
SOURCES = {
    "random": "Random mixture",
    "table": "Table of components",
    "example": "Measured record",
    "record": "Your record",
}


@dataclass(frozen=True)
class Component:
    """On a plane, `frequency` and `damping` run along a row, which is the second axis."""

    frequency: float = setting(0.1, "Freq.", "Cycles per sample.", limits=(-1, 1))
    amplitude: float = setting(1.0, "Ampl.", "Amplitude at sample 0.", limits=(0, 1e6))
    phase: float = setting(0.0, "Phase", "Degrees at sample 0.", limits=(-360, 360))
    damping: float = setting(0.0, "Decay", "Decay rate per sample.", limits=(0, 1))
    frequency_down: float = setting(0.0, "Freq. down", "Cycles per row, down a plane.", limits=(-1, 1))
    damping_down: float = setting(0.0, "Decay down", "Decay rate per row, down a plane.", limits=(0, 1))

    in_use = ("frequency", "amplitude", "phase", "damping")
    """Those that have an effect in every layout."""


@dataclass(frozen=True)
class Spike:
    """A sample that is spoilt by hand. A 2-D record is counted row by row."""

    position: int = setting(0, limits=(0, MAX_SIZE))
    shift: float = setting(1.0, limits=(-1e6, 1e6))
    """What is added to its real part, over the record's spread."""


@dataclass(frozen=True)
class OwnRecord:
    """A user's own record. None marks a sample that was never measured."""

    name: str = ""
    real_part: tuple[float | None, ...] = setting((), limits=(-1e100, 1e100), most=MAX_SIZE)
    imaginary_part: tuple[float | None, ...] = setting((), limits=(-1e100, 1e100), most=MAX_SIZE)
    """Empty for a real record."""
    dt: float = setting(1.0, limits=(1e-30, 1e30))
    time_unit: str = "sample"
    layout: str = setting("line", choices=LAYOUTS)
    rows: int = setting(1, limits=(1, MAX_SIZE))
    """Of a plane or channels, whose values are listed row by row."""


@dataclass(frozen=True)
class Signal:
    source: str = setting(
        "random",
        "Signal",
        "A synthetic mixture, whose truth is known, or a measured record of which you hide a part.",
        choices=SOURCES,
    )
    size: int = setting(
        59, "Length N", "Samples in the whole record.", limits=(4, MAX_SIZE), axis="size", noun="N", scanned=(20, 100)
    )
    count: int = setting(
        9,
        "Tones K",
        "Their frequencies are drawn at random.",
        limits=(1, 256),
        usual=(1, MAX_COMPONENTS),
        axis="tones",
        noun="K",
    )
    damping: float = setting(
        0.0, "Damping", "Decay per sample, of every tone.", limits=(0, 1), usual=(0, 0.2), step=0.005, axis="damping"
    )
    real: bool = setting(
        False, "Real", "Cosines in place of complex tones. Each takes two ranks.", axis="real", noun="flag `real`"
    )
    components: tuple[Component, ...] = setting(
        (Component(-0.21, 1.0, 0.0), Component(0.08, 1.5, 60.0), Component(0.27, 0.7, -110.0)),
        "Table of components",
        most=MAX_COMPONENTS,
        made_by_hand="table of components",
    )
    example: str = setting(
        next(iter(EXAMPLES)),
        "Record",
        "A bundled measured record.",
        choices={name: example.title for name, example in EXAMPLES.items()},
    )
    record: OwnRecord | None = None
    noisy: bool = setting(False, "Noise", "Add white Gaussian noise, and tell the programme its η.")
    snr_db: float = setting(
        30.0,
        "SNR (dB)",
        "Signal power over noise power.",
        limits=(-100, 400),
        usual=(-10, 80),
        axis="snr",
        noun="SNR",
        scanned=(0, 60),
    )
    tolerance: float = setting(
        0.0,
        "Noise allowed, η (%)",
        "How far the programme may depart from the kept samples, as a share of their standard deviation.",
        limits=(0, 50),
        step=0.5,
        axis="tolerance",
        noun="η",
        scanned=(0, 20),
    )
    allowance: float = setting(
        100.0,
        "Noise allowed, η (%)",
        "How far the programme may depart from the kept samples, as a share of the true noise. The paper takes 100.",
        limits=(0, 200),
        step=5,
        axis="allowance",
        noun="η",
    )
    set_aside: float = setting(
        0.0,
        "First part set aside (%)",
        "This part serves as an earlier record. Only the rest is hidden and filled.",
        limits=(0, 80),
        step=5,
    )
    min_separation: float = setting(
        0.0,
        "Least separation (bins)",
        "No two tones lie closer than this. One FFT bin is 1/N.",
        limits=(0, MAX_SIZE),
        usual=(0, 3),
        step=0.1,
        axis="min_separation",
        noun="least separation",
    )
    separation: float | None = setting(
        None,
        "Separation of a pair (bins)",
        "The second tone lies this far above the first. One FFT bin is 1/N. Left empty, both are drawn freely.",
        limits=(0, MAX_SIZE),
        step=0.1,
        axis="separation",
        scanned=(0.05, 1.05),
    )
    closest: float | None = setting(
        None,
        "Closest tones' separation (bins)",
        "Whichever two tones are closest are moved this far apart. Clear it to undo that.",
        limits=(0, MAX_SIZE),
        axis="closest",
        noun="separation",
        scanned=(0.05, 1.05),
    )
    layout: str = setting("line", "Layout", "How the samples are laid out.", choices=LAYOUTS)
    rows: int = setting(
        11, "Rows", "Samples along the first axis.", limits=(4, 64), axis="rows", noun="number of rows", scanned=(6, 16)
    )
    columns: int = setting(
        11,
        "Columns",
        "Samples along the second axis.",
        limits=(4, 64),
        axis="columns",
        noun="number of columns",
        scanned=(6, 16),
    )
    channels: int = setting(
        3,
        "Channels",
        "Each has its own holes.",
        limits=(2, 16),
        axis="channels",
        noun="number of channels",
        scanned=(2, 8),
    )
    spacing: float | None = setting(
        None,
        "Spacing (wavelengths)",
        "The distance between neighbouring positions. The samples stay as they are, so the sources' angles change.",
        limits=(0.1, 1),
        step=0.05,
    )
    """If it is given, the record is viewed as a row of sensors."""
    damping_down: float | None = setting(
        None,
        "Damping down",
        "Decay per row, of every tone. Until you set it, it follows the damping along the rows.",
        limits=(0, 1),
        usual=(0, 0.2),
        step=0.005,
        axis="damping_down",
    )

    @property
    def is_measured(self) -> bool:
        return self.source in ("example", "record")

    @property
    def kind(self) -> LayoutKind:
        """A measured record brings its own layout."""
        if self.source == "example":
            return kind_of(EXAMPLES[self.example].layout)
        return LAYOUTS[(self.record or OwnRecord()).layout if self.is_measured else self.layout]

    @property
    def extents(self) -> tuple[str, ...]:
        """The settings that give the record its shape. A bundled plane is cut to them, since it is too large whole."""
        is_cut = self.source == "example" and self.kind.is_picture
        return self.kind.extents if is_cut or not self.is_measured else ()

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(getattr(self, name) for name in self.extents)

    @property
    def in_use(self) -> tuple[str, ...]:
        """The settings that have an effect."""
        kind = self.kind
        if self.is_measured:
            of_a_line = () if kind.is_picture else ("set_aside", "spacing")
            return "source", self.source, *self.extents, "tolerance", *of_a_line
        of_its_axes = ("damping_down",) if kind.has_paired_frequencies else ("min_separation", "separation")
        tones = ("components",) if self.source == "table" else ("count", "damping", *of_its_axes)
        noise = ("snr_db", "allowance") if self.noisy else ()
        closest, spacing = ("closest",) * (not kind.has_paired_frequencies), ("spacing",) * (not kind.is_picture)
        return "source", "layout", *self.extents, *tones, *closest, "real", "noisy", *noise, *spacing


@dataclass(frozen=True)
class OwnSignal(Signal):
    """In a sweep, a record that a user's function made in place of the mixture. Caches know it by its bytes."""

    content: bytes = field(default=b"", repr=False)

    @property
    def in_use(self) -> tuple[str, ...]:
        return *super().in_use, "content"


@dataclass(frozen=True)
class Sampling(Choice):
    kinds = MASKS
    kind: str = setting("uniform", "Mask", "Which samples the methods get to see.", choices=MASKS, axis="mask")
    kept: int = field(default=KEPT.default, metadata={"parameter": KEPT})
    resized: int | None = setting(
        None,
        "Resized to M",
        "Samples are added or taken away until this many are kept. Clear it to undo that.",
        limits=KEPT.limits,
    )
    spoilt: int = setting(
        0,
        "Samples spoilt",
        "So many of the kept samples are moved by 0.5 to 3 times the record's spread. No method is told which.",
        limits=(0, MAX_SIZE),
        axis="spoilt",
        noun="number spoilt",
        scanned=(0, 20),
    )
    spikes: tuple[Spike, ...] = setting((), most=MAX_SPIKES, made_by_hand="choice of spoilt samples")

    @property
    def declared(self) -> MaskKind:
        return MASKS[self.kind]

    @property
    def in_use(self) -> tuple[str, ...]:
        return "kind", "resized", *self.declared.parameters, "spoilt", "spikes"


@dataclass(frozen=True)
class Trial:
    signal: Signal = Signal()
    sampling: Sampling = Sampling()
    seed: int = setting(0, "Seed", "Decides all that is random, such as the mask.", limits=(0, MAX_SEED), step=0)

    @property
    def essential(self) -> "Trial":
        return Trial(essential(self.signal), essential(self.sampling), self.seed)
