"""What the page shows of the reading: what was understood, or why nothing was."""

from contextlib import suppress
from typing import Any

import streamlit as st

from wli.base.errors import InputError
from wli.figures import records as figures
from wli.io.options import OPTIONS, ChoiceNeeded, respell
from wli.io.series import Series, understood
from wli.io.table import Table
from wli.ui import live, state
from wli.ui.board import grid
from wli.ui.text import plain
from wli.ui.your_data import session
from wli.ui.your_data.controls import Controls, label_of, words_for
from wli.ui.your_data.session import Document

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 6, 30
_MOST_BUTTONS, _BUTTONS_IN_A_ROW = 12, 4


def _forget() -> None:
    session.show(None)
    live.drop()
    state.forget_record()


def heading(document: Document, table: Table | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/description: **{plain(document.name)}**", width="content")
        if table is not None and table.audio_subtype is None:
            with st.popover("First rows", help="The start of the table, as it was split into columns."):
                first_rows(document, table)
        if document.credit:
            st.caption(plain(document.credit))
        else:
            help = "Forget this record and its results, on every page."
            st.button("Open another", on_click=_forget, help=help, icon=":material/close:")


def facts(series: Series) -> None:
    with st.container(horizontal=True, gap="medium", border=True):
        for label, fact in understood(series).items():
            st.markdown(f":gray[{label}]  \n{plain(fact)}", width="content")
    for note in series.notes:
        st.caption(f":material/info: {_in_page_words(note)}")


def refusal(document: Document, error: InputError, table: Table | None) -> None:
    """The complaint and, where one choice settles it, a button for each."""
    if not isinstance(error, ChoiceNeeded):
        st.error(_in_page_words(str(error)), icon=":material/error:")
        return
    st.info(_in_page_words(str(error)), icon=":material/help:")
    for first in range(0, min(len(error.choices), _MOST_BUTTONS), _BUTTONS_IN_A_ROW):
        for number, place in zip(range(first, len(error.choices)), st.columns(_BUTTONS_IN_A_ROW), strict=False):
            with place:
                _choice(document, error.option, error.choices[number], number)
                if table is not None and error.choices[number] in table.columns:
                    _glimpse(document, table, error.choices[number], number)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if len(error.choices) > _MOST_BUTTONS:
            Controls(document, "data-ask").pick(error.option, error.choices, "or choose among all", width=320)
        if "`layout`" in str(error):
            st.markdown("Or take them all, as", width="content")
            for number, layout in enumerate(OPTIONS["layout"].metadata["choices"]):
                _choice(document, "layout", layout, number, "content")


def _choice(document: Document, option: str, choice: str, number: int, width: Any = "stretch") -> None:
    value, help = OPTIONS[option].metadata["kind"](choice), f"Set “{label_of(option)}” to this."
    label, key = plain(words_for(option, choice)[:60]), f"data-ask-{option}-{number}"
    st.button(label, key=key, help=help, on_click=document.choose, args=(option, value), width=width)


def _glimpse(document: Document, table: Table, name: str, number: int) -> None:
    with suppress(InputError):
        values = table.numbers(name, document.options(), document.options().missing).real
        grid.show(f"column-{number}", {f"column-{number}": figures.column_chart(name, values)}, height=8, narrowest=8)


def first_rows(document: Document, table: Table | None) -> None:
    if table is not None and table.audio_subtype is None:
        columns = list(table.columns.items())[:_PREVIEW_COLUMNS]
        st.dataframe({name: [str(cell) for cell in column[:_PREVIEW_ROWS]] for name, column in columns})
    elif table is None and document.content.strip() and 0 not in document.content[:2000]:
        st.caption("The file starts like this:")
        st.code("\n".join(document.content[:2000].decode(errors="replace").splitlines()[:12]), language=None)


def _in_page_words(message: str) -> str:
    return plain(respell(message, lambda name: f"“{label_of(name)}”"))
