"""Error against the signal-to-noise ratio, and success against the separation of two tones."""

from wli.ui.scan import view

view.show("Noise")
