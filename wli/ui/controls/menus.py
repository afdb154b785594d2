"""What keeps a long list calm: one entry for each family of variants, and headings."""

import json
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from typing import Any

import streamlit as st


def families(kinds: Mapping[str, Any], without: Collection[str]) -> dict[str, list[str]]:
    """The names of the kinds, by the entry that they share. The entries of a group stand together."""
    found: dict[str, list[str]] = {}
    for name, kind in kinds.items():
        if name not in without:
            found.setdefault(getattr(kind, "family", "") or getattr(kind, "label", kind), []).append(name)
    groups = {family: getattr(kinds[first], "group", "") for family, (first, *_) in found.items()}
    return dict(sorted(found.items(), key=lambda entry: [*groups.values()].index(groups[entry[0]])))


def head(label: str, headings: Sequence[str]) -> None:
    """Give the open list of that label its headings. There is one for each option, and a page uses the label once.

    Streamlit's lists have no groups, so board.css draws a heading as a part of the option below it. The arrow keys
    then pass over it. An option keeps its number while typing filters the list, so the headings stay true.
    """
    menu, rules = f'[role="listbox"][aria-label={json.dumps(label)}]', []
    for heading, run in groupby(range(len(headings)), headings.__getitem__):
        keys = [f'[data-key="{number}"]' for number in run]
        ours = f":is({', '.join(keys)})"
        # The empty text after the slash keeps the heading out of the option's name.
        rules.append(f'{menu} {ours} {{ --wli-heading: "{heading}" / ""; }}')
        # In a list of over 25, each option has a wrapper, and so no neighbour.
        later = f"{menu} {ours} + {ours}, {menu} [role=presentation] > {ours}:not({keys[0]})"
        rules.append(f"{later} {{ --wli-heading: none; }}")
    st.html(f"<style>{''.join(rules)}</style>")
