"""The paper's figure, with adaptive weights and two rivals beside it."""

from wli.ui.scan import view

view.show("Phase transition")
