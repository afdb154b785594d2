"""Solvers of the weighted nuclear-norm programme, the search for its certificate, and all reweighting."""
