"""Notes on what came with a record and might give its times, but does not: nothing is dropped in silence."""

import math
from collections.abc import Iterator

from wli.io import units
from wli.io.columns import Roles, names_time
from wli.io.options import ReadOptions, listed, quoted
from wli.io.table import Table
from wli.io.timeline import Timeline


def left_out(table: Table, roles: Roles, line: Timeline, options: ReadOptions) -> Iterator[str]:
    """Notes on unused columns.

    If the times are in doubt any column with digits counts, and else one named like a time.
    """
    has_clock = bool(roles.time) and (names_time(roles.time[0]) or line.unit in units.SECONDS)
    in_doubt = not has_clock and table.dt is None and options.time is None
    rest = [name for name in table.columns if name not in roles.taken]
    suspects = [
        name
        for name in rest
        if (in_doubt or (options.time is None and names_time(name)))
        and any(map(str.isdigit, "".join(table.glance(name))))
    ]
    # With `layout` every column was asked for.
    if names := rest if options.layout and not options.values else suspects:
        advice = " If one holds the times, set `time` to it." if suspects else ""
        yield f"Left out: {listed(sorted(names, key=names_time, reverse=True))}.{advice}"
    step, told = line.dt * units.SECONDS.get(line.unit, 1.0), " ".join(line.notes)
    steps = [
        words
        for words, seconds in table.steps.items()
        if quoted(words) not in told
        and (
            not math.isclose(seconds, step, rel_tol=1e-3)
            if seconds
            else in_doubt or (names_time(words) and not has_clock)
        )
    ]
    if steps:
        yield f"Not used for the times: {listed(steps)}. If one gives the step, set `dt`."
