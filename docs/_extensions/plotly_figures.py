"""Puts the figures that an example shows on its page. Where Chromium is installed, it also makes their thumbnails."""

import shutil
import sys
import textwrap
from pathlib import Path
from typing import Any

import plotly
from plotly.graph_objects import Figure
from sphinx.application import Sphinx

sys.path.insert(0, str(Path(__file__).parents[2]))
from benchmarks.harness import find_chromium, launch_chromium

_shown: list[Figure] = []


def _photograph(figure: Figure, target: str) -> None:
    with launch_chromium() as browser:
        page = browser.new_page(viewport={"width": 800, "height": 560})
        page.set_content(figure.to_html(default_height=540))
        page.locator(".main-svg").first.screenshot(path=target)


def scrape(block: Any, example: dict[str, Any], settings: Any) -> str:
    """The figures since the last block of the script, as reStructuredText."""
    paths, parts = example["image_path_iterator"], []
    while _shown:
        figure = _shown.pop(0)
        if not len(paths) and find_chromium():
            _photograph(figure, next(paths))
        html = figure.to_html(include_plotlyjs="../_static/plotly.min.js", full_html=False, default_height=420)
        parts.append(f"\n.. raw:: html\n\n{textwrap.indent(html, '    ')}\n")
    return "".join(parts)


def _copy_plotly(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(plotly.__file__).with_name("package_data") / "plotly.min.js", app.outdir / "_static")


def setup(app: Sphinx) -> None:
    Figure.show = lambda figure: _shown.append(figure)
    app.connect("build-finished", _copy_plotly)
