"""Tune W_L and W_R, and see at once what they do."""

from wli.ui.weights import view

view.show()
