"""The `Weights` type, and weights from what is known beforehand: bands, spectra, decay and profiles."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
