"""Two scans of the same record, side by side."""

from wli.ui.scan import view

view.show()
