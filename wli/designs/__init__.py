"""Ways to choose weights from the samples, and the table that gives each its name."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
