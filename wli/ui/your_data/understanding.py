"""What the page shows of the reading: what was understood, or why nothing was."""

import streamlit as st

from wli.errors import InputError
from wli.io import summary
from wli.io.options import OPTIONS, ChoiceNeeded, respell
from wli.io.series import Series
from wli.io.table import Table
from wli.ui.text import plain
from wli.ui.your_data import session
from wli.ui.your_data.controls import Controls, label_of
from wli.ui.your_data.session import Document

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 6, 30


def heading(document: Document, table: Table | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/description: **{plain(document.name)}**", width="content")
        if table is not None and table.audio_subtype is None:
            with st.popover("First rows", help="The start of the table, as it was split into columns."):
                first_rows(document, table)
        st.button(
            "Open another",
            on_click=session.show,
            args=(None,),
            help="Forget this record and its results.",
            icon=":material/close:",
        )
    if document.credit:
        st.caption(plain(document.credit))


def facts(series: Series) -> None:
    with st.container(horizontal=True, gap="medium", border=True):
        for label, fact in summary.understood(series).items():
            st.markdown(f":gray[{label}]  \n{plain(fact)}", width="content")
    for note in series.notes:
        st.caption(f":material/info: {_in_page_words(note)}")


def refusal(document: Document, error: InputError) -> None:
    """The complaint and, where one choice settles it, the control for that choice."""
    if not isinstance(error, ChoiceNeeded):
        st.error(_in_page_words(str(error)), icon=":material/error:")
        return
    st.info(_in_page_words(str(error)), icon=":material/help:")
    choices = () if OPTIONS[error.option].metadata["choices"] else error.choices
    with st.container(horizontal=True):
        Controls(document, "data-ask").pick(error.option, choices, "choose", width=320)
        if error.option == "values" and "`layout`" in str(error):
            Controls(document, "data-ask").pick("layout", empty="or take them all", width=320)


def first_rows(document: Document, table: Table | None) -> None:
    if table is not None and table.audio_subtype is None:
        columns = list(table.columns.items())[:_PREVIEW_COLUMNS]
        st.dataframe({name: [str(cell) for cell in column[:_PREVIEW_ROWS]] for name, column in columns})
    elif table is None and document.content.strip() and 0 not in document.content[:2000]:
        st.caption("The file starts like this:")
        st.code("\n".join(document.content[:2000].decode(errors="replace").splitlines()[:12]), language=None)


def _in_page_words(message: str) -> str:
    return plain(respell(message, lambda name: f"“{label_of(name)}”"))
