"""Lemma 1: whether the truth is the programme's optimum. The search lies below the designs, since one uses it."""

import numpy as np

from wli.base.arrays import Array
from wli.constraint import Constraint
from wli.lifting import Lifting
from wli.solvers.certificate import Certificate, search
from wli.solvers.problem import Problem
from wli.weights.matrices import Weights

__all__ = ["Certificate", "objective_along", "search"]


def objective_along(found: Certificate, truth: Array, lifting: Lifting, weights: Weights) -> tuple[Array, Array]:
    """Sizes of the change `found.descent`, relative to the truth, and the objective over its value at 0."""
    assert found.descent is not None
    direction = found.descent * (np.linalg.norm(truth) / (np.linalg.norm(found.descent) or 1.0))
    sizes = np.linspace(-0.02, 0.1, 25)
    problem = Problem(lifting, weights, Constraint(truth))
    objectives = [problem.objective(truth.ravel() + size * direction) for size in sizes]
    return sizes, np.array(objectives) / problem.objective(truth)
