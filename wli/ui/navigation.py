"""The links between the pages.

They are plain HTML in one element, because Streamlit goes over every element at each step of a drag.
`js/navigation.js` follows them without a reload.
"""

from html import escape
from pathlib import PurePosixPath
from urllib.parse import urlencode

import streamlit as st

from wli.ui import address

GROUPS = {
    "Explore": {
        "Workbench": address.WORKBENCH,
        "Weights": address.WEIGHTS_PAGE,
        "Scan": address.SCAN_PAGE,
        "2-D": "pages/6_Two_dimensions.py",
    },
    "Learn": {"Lessons": "pages/8_Lessons.py", "Lifting": "pages/1_Lifting.py"},
    "Check the paper": {
        "Guarantees": "pages/3_Guarantees.py",
        "Phase transition": "pages/4_Phase_transition.py",
        "Noise": "pages/5_Noise.py",
    },
    "Use": {"Your data": "pages/7_Your_data.py"},
}
PAGES = {name: path for pages in GROUPS.values() for name, path in pages.items()}


def anchor(page: str, words: str, link: address.Link) -> str:
    """HTML that leads to the page of that name, with the settings in `link`."""
    path = "" if PAGES[page] == address.WORKBENCH else PurePosixPath(PAGES[page]).stem.partition("_")[2]
    target = f"./{path}?{urlencode(link)}".removesuffix("?")
    current = "page" if page == st.session_state["page"] else "false"
    return f'<a class="wli-link" href="{escape(target)}" aria-current="{current}">{escape(words)}</a>'


def show(link: address.Link) -> None:
    groups = (
        f"<div><small>{purpose}</small>{''.join(anchor(page, page, link) for page in pages)}</div>"
        for purpose, pages in GROUPS.items()
    )
    st.html(f'<nav class="wli-navigation"><strong>wli</strong>{"".join(groups)}</nav>')
