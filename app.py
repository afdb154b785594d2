"""The workbench: two methods side by side on the same samples."""

from wli.ui.board.component import preload

preload()  # A server that has just started imports the rest while the browser loads Plotly.

from wli.ui.workbench import view  # noqa: E402

view.show()
