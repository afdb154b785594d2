"""The workbench, opened on a plane."""

from wli.ui.workbench import view

view.show("2-D")
