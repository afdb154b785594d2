"""Solvers of the weighted nuclear-norm programme, and the reweighting behind adaptive weights."""
