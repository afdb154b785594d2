"""Your data: open a record, check how it was read, see it filled, and take the results away."""

from wli.ui.your_data import view

view.show()
