"""Solvers of the weighted nuclear-norm programme, the search for its certificate, and all reweighting."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["fixed_point", "reference"])[0]
