"""The paper's four maps. Six more methods are precomputed too."""

from wli.ui.scan import view

view.show("Phase transition")
