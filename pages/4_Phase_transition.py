"""The paper's figure, with adaptive weights and two rivals beside it."""

from wli.ui.transition import view

view.show()
