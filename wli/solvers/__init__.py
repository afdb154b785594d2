"""Solvers of the weighted nuclear-norm programme, the search for its certificate, and all reweighting."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
