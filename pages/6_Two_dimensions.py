"""The same programme on a planar array, and on channels that share their lines."""

from wli.ui.planar import view

view.show()
