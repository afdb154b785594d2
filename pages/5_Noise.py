"""Error against the signal-to-noise ratio, and success against the separation of two tones."""

from wli.ui.noise import view

view.show()
