"""The `Weights` type, and weights in closed form: bands, decay and profiles."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
