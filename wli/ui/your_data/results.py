"""What the page shows of a recovery, and what can be taken away."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath

import numpy as np
import streamlit as st

from wli.figures import records as figures
from wli.figures.html_report import html_report
from wli.io import schedule
from wli.io.series import Series
from wli.report import exports, summary
from wli.report.analysis import Analysis
from wli.scenario.own_record import scenario_of
from wli.trials.layouts import kind_of
from wli.trials.masks import MAX_SIZE
from wli.ui import address
from wli.ui.board import grid
from wli.ui.text import plain, refusals
from wli.ui.your_data import holdout
from wli.ui.your_data.controls import Controls
from wli.ui.your_data.session import Document

_TABLE_HEIGHT = 320
_PLAYABLE_RATES = (3000, 384_000)
"""What browsers play."""


def show(document: Document, analysis: Analysis) -> None:
    analysis = holdout.with_chosen_fill(document, analysis)
    if np.iscomplexobj(analysis.series.samples):
        analysis = replace(analysis, spacing=document.choices.get("spacing"))
    _verdict(analysis)
    row = _chosen_channel(document, analysis.series)
    one = analysis if row is None else analysis.channel(row)
    record(analysis.series, analysis, row)
    _players(analysis)
    holdout.show(document, analysis, row)
    _lines(document, analysis, one)
    _checks(one)
    _downloads(document, analysis)


def _chosen_channel(document: Document, series: Series) -> int | None:
    names = series.channel_names
    if not (rows := {names[row]: row for row in figures.drawable_channels(series)}):
        return None
    if document.choices.get("channel") not in rows:
        document.choose("channel", next(iter(rows)))
    Controls(document).pick("channel", list(rows), width=320)
    return rows[document.choices["channel"]]


def record(series: Series, analysis: Analysis | None = None, row: int | None = None) -> None:
    charts = figures.record_charts(series, analysis, row)
    side_by_side = kind_of(series.layout).has_paired_frequencies or len(charts) == 1
    grid.show("record", charts, () if side_by_side else list(charts), height=19 if side_by_side else 12)


def _verdict(analysis: Analysis) -> None:
    for column, (reliable, text) in zip(st.columns([3, 2]), summary.verdicts(analysis), strict=True):
        if reliable:
            column.success(plain(text), icon=":material/check_circle:")
        else:
            column.warning(plain(text), icon=":material/warning:")
    if warnings := summary.warnings(analysis):
        st.markdown("\n".join(f"- {plain(warning)}" for warning in warnings))
    st.caption(plain(summary.method(analysis)))


def _is_sound(series: Series) -> bool:
    low, high = _PLAYABLE_RATES
    return (
        not (np.iscomplexobj(series.samples) or series.is_matrix or len(series.channel_names) > 8)
        and low <= (series.sample_rate or 0) <= high
    )


def _players(analysis: Analysis) -> None:
    series = analysis.series
    if not _is_sound(series):
        if series.audio_subtype is not None and not np.iscomplexobj(series.samples):
            st.caption(f"Browsers play clips from {_PLAYABLE_RATES[0]:,} Hz up. Decimate less to listen here.")
        return
    clips = {"Damaged": np.nan_to_num(series.samples), "Repaired": np.nan_to_num(analysis.filled)}
    clips = clips if analysis.is_filled.any() else {"Unchanged": clips["Damaged"]}
    # One gain for both, so that they can be compared.
    gain = 0.9 / (max(np.abs(clip).max() for clip in clips.values()) or 1.0)
    for column, (name, clip) in zip(st.columns(2), clips.items(), strict=False):
        column.markdown(f"**{name}**")
        column.audio(exports.wav(gain * clip, exports.audio_rate(series), "PCM_16"), alt=f"{name} clip")


def _lines(document: Document, analysis: Analysis, drawn: Analysis) -> None:
    st.header("Lines", anchor=False)
    with st.container(horizontal=True):
        for name in ("log", "whole_band") if not kind_of(analysis.series.layout).has_paired_frequencies else ():
            Controls(document).switch(name)
    view = {name: bool(document.choices.get(name)) for name in ("log", "whole_band")}
    grid.show("spectra", figures.spectrum_charts(drawn, **view), height=17)
    st.caption(
        "Both leave out the offset and the trend. Holes give the periodogram false peaks, which a good "
        "recovery does not have. A decaying line is drawn at its mean amplitude, which the table has too."
    )
    if not len(analysis.recovery.lines):
        st.info("No line stands out from the noise.")
        return
    table = summary.line_table(analysis)
    st.table(
        {plain(heading): list(map(plain, cells)) for heading, cells in table.items()},
        height=_TABLE_HEIGHT if len(analysis.recovery.lines) > 8 else "content",
    )
    st.caption(plain(f"Strongest first. {summary.TABLE_KEY}"))


def _checks(analysis: Analysis) -> None:
    charts = figures.check_charts(analysis)
    st.header(" and ".join(charts).capitalize(), anchor=False)
    grid.show("checks", charts, [" ".join([*charts, "residual"])])
    st.caption(
        ("A pole's angle is its line's frequency, and inside the circle it decays. " if "poles" in charts else "")
        + "The residual is what the lines and the trend leave over: a pattern there means that they miss something."
    )


def _downloads(document: Document, analysis: Analysis) -> None:
    st.header("Take it away", anchor=False)
    series, options = analysis.series, document.options().changed()
    if "schedule" in options:
        options["schedule"] = schedule.listed_positions(options["schedule"]).astype(int).tolist()
    snippet = exports.python_snippet(analysis, document.expression, options)
    stem = re.sub(r"[^\w-]+", "_", PurePath(series.name).stem)[:60] or "record"
    found = analysis.recovery
    verdicts = {"filled": found.signal_reliable, "lines": found.lines_reliable, "report": found.reliable}
    files: list[tuple[str, str, Callable[[Analysis], bytes], str]] = [
        (
            "Filled record (CSV)",
            "filled.csv",
            exports.record_csv,
            "Your times and values, with the filled ones marked and their standard deviations.",
        ),
        ("Arrays (NumPy)", "filled.npz", exports.record_npz, "The values, the marks and the standard deviations."),
        ("Lines (CSV)", "lines.csv", exports.lines_csv, "The table of lines, with every digit."),
        ("Lines (JSON)", "lines.json", exports.result_json, "The lines, the verdict and what was read."),
        ("Report (HTML)", "report.html", partial(html_report, snippet=snippet), "One file that opens offline."),
    ]
    if _is_sound(series) or (series.audio_subtype and not np.iscomplexobj(series.samples)):
        label = "Repaired clip (WAV)" if analysis.is_filled.any() else "Clip, unchanged (WAV)"
        files.insert(0, (label, "filled.wav", exports.record_wav, "The samples shown above."))
    with st.container(horizontal=True):
        for label, ending, write, help in files:
            # The file is made only when it is asked for.
            content = partial(write, analysis)
            name = f"{stem}{'' if verdicts[ending.partition('.')[0]] else '-unreliable'}-{ending}"
            st.download_button(label, content, name, help=help, on_click="ignore", icon=":material/download:")
    with st.expander("Python that repeats this result"):
        st.code(snippet, wrap_lines=True)


def onward(series: Series, design: str | None) -> None:
    """Buttons that take a record to the pages about the method, with the best `design` if that is known."""
    fits = series.elapsed is None and 8 <= series.samples.size <= MAX_SIZE
    pages = {"Open in the workbench": address.WORKBENCH, "Open on the weights page": address.WEIGHTS_PAGE}
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, page in pages.items():
            if st.button(label, disabled=not fits, help="Compare the paper's methods on these samples."):
                with refusals():
                    address.open_scenario(scenario_of(series, design), page)
        if not fits:
            st.caption(f"They take 8 to {MAX_SIZE:,} samples in all, on a grid.")
