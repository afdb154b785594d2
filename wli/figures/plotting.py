"""`wli.plot`: a result as a Plotly figure."""

from typing import TYPE_CHECKING, Any

from wli.base.errors import InputError
from wli.base.threads import single_threaded
from wli.completion import Completion
from wli.figures.composing import figure_of
from wli.figures.names import plain_label
from wli.figures.of_results import completion_charts, recovery_charts
from wli.figures.of_sweeps import sweep_charts
from wli.recovery import Recovery

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@single_threaded()
def plot(result: Any, *, truth: Any = None, x: str | None = None, y: str | None = None) -> "Figure":
    """Draw a result with the dashboard's own charts.

    A `Completion` gives its samples, leverage scores, singular values and spectrum. A `Recovery` gives the filled
    record with its 95% band, and the lines. A table from `sweep` gives curves along the axis that varies, or a
    phase diagram for each method if two do.

    Parameters
    ----------
    result
        A `Completion`, a `Recovery`, or a table from `sweep`.
    truth
        The true record or `Mixture`, to be drawn beside a `Completion` or a `Recovery`.
    x, y
        For a table: the column to put along each axis. `y` may also be "success" or "error", which give curves.
        Every value of any further axis gets a chart of its own.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. Elsewhere, call its `show` or `write_html`.

    References
    ----------
    docs/method.md defines what the charts show.

    Examples
    --------
    >>> truth = wli.Mixture([0.1, 0.3]).sample(21)
    >>> done = wli.complete(wli.sampling.hide(truth, wli.sampling.uniform(21, 12, seed=0)))
    >>> [trace.name for trace in wli.plot(done, truth=truth).data][:3]
    ['recovered', 'kept', 'missing']
    """
    from plotly.graph_objects import Figure

    if isinstance(result, Completion | Recovery):
        if x is not None or y is not None:
            raise InputError("`x` and `y` choose the axes of a sweep's table, and this is not one.")
        charts, title = (
            completion_charts(result, truth) if isinstance(result, Completion) else recovery_charts(result, truth)
        )
        title, columns = plain_label(title), 2 if isinstance(result, Completion) or charts[0].aspect else 1
    elif hasattr(result, "columns"):
        if truth is not None:
            raise InputError("Each trial of a sweep has its own truth. Leave `truth` out.")
        charts, title = sweep_charts(result, x, y)
        columns = 3 if len(charts) == 3 or len(charts) > 4 else 2
    else:
        raise InputError(f"wli.plot draws a Completion, a Recovery or a sweep's table, not {type(result).__name__}.")
    # Some settings of the axes are newer than the oldest Plotly that wli supports.
    return Figure(figure_of(charts, columns, title), skip_invalid=True)
