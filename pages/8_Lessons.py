"""Short lessons: one idea, a control, a live figure and a question."""

from wli.ui.lessons import view

view.show()
