"""The component's registration, and the addresses from which the browser loads its scripts."""

from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

SCRIPTS = Path(__file__).with_name("js")
PLOTLY_SCRIPTS = Path(plotly.__file__).with_name("package_data")


@cache
def _component() -> Any:
    return st.components.v2.component("wli", js=(SCRIPTS / "loader.js").read_text("utf-8"), isolate_styles=False)


@cache
def _addresses() -> dict[str, str]:
    # Declaring a folder as a version 1 component is the public way to have Streamlit serve its files.
    ours, theirs = declare_component("scripts", path=SCRIPTS), declare_component("plotly", path=PLOTLY_SCRIPTS)
    return {
        "base": f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/"),
        "main": f"component/{ours.name}/main.js",
        "plotly": f"component/{theirs.name}/plotly.min.js?{plotly.__version__}",
    }


def mount(role: str, key: str, data: dict[str, Any], reports: str | None = None, **size: Any) -> Any:
    """Draw the component in one of the roles of `js/main.js`; return the state named by `reports`."""
    listeners = {f"on_{reports}_change": lambda: None} if reports else {}
    # In a tuple, or Streamlit would import pandas to see whether each value is a table.
    result = _component()(key=key, data=({"role": role, "scripts": _addresses(), **data},), **listeners, **size)
    return result.get(reports)


def preload() -> None:
    """Have the browser load the scripts now, before the page has anything to draw."""
    mount("", "channel-preload", {})
