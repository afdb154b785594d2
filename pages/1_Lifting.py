"""Two liftings of the same record, side by side."""

from wli.ui.lifting import view

view.show()
