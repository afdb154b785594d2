"""What `complete`, `compare` and `recover` make of their first argument, before anything is solved."""

from typing import Any, NamedTuple

from wli.record.codes import unmarked
from wli.record.labels import Labelled


class Given(NamedTuple):
    record: Labelled
    layout: str | None
    dt: Any
    times: Any
    notes: list[str]
    """On the codes that were taken for missing samples."""

    @classmethod
    def of(cls, source: Any, layout: Any, codes: Any, dt: Any = None, times: Any = None) -> "Given":
        """A `wli.Series` brings what the arguments leave open. Its reader has dealt with the codes already."""
        if hasattr(source, "channel_columns"):
            record = Labelled.of(source.samples)._replace(channel_names=list(map(repr, source.channel_names)))
            dt, times = source.dt if dt is None else dt, source.elapsed if times is None else times
            return cls(record, layout or source.layout, dt, times, [])
        record = Labelled.of(source)
        samples = record.samples.T if record.has_time_first else record.samples
        cleared, notes = unmarked(samples, codes, layout == "channels")
        return cls(record._replace(samples=cleared.T if record.has_time_first else cleared), layout, dt, times, notes)
