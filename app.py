"""The workbench: two methods side by side on the same samples."""

from wli.ui.workbench import view

view.show()
