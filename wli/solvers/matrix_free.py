"""The programme on long records, solved without forming the lifted matrix.

The nuclear norm is smoothed below a level ε, so that only the singular triplets above ε are needed, and each step is a
weighted least-squares problem. The minimisers for all ε form a *path* that ends at the solution. ε is lowered only when
the record is near that path, because on a fixed schedule the rank would grow without limit.

Without noise, a few singular values soon stand clear of the rest. The record is then *polished* to exactly that rank,
and a dual certificate is built to prove it optimal. In noise, the path is followed until the record stops moving, and
its own dual proves that the objective is within the tolerance.
"""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wli.base import progress
from wli.base.arrays import Array, Floats
from wli.base.krylov import Operator
from wli.base.threads import every_core_for_ffts
from wli.constraint import Constraint
from wli.solvers import proof
from wli.solvers.least_squares import Descent
from wli.solvers.partial_svd import Triplets, most_rank, no_vectors, refined
from wli.solvers.problem import CONVERGED_GAP, Problem, Solution
from wli.solvers.products import LEFT, RIGHT, Products, Subspace, in_precision
from wli.solvers.proof import Dual, outside

NEAR, FALL = 0.5, 0.4
"""The record is near the path once its gradient is under NEAR times ε. Then ε is multiplied by FALL."""
REDUCTION = 0.1
NEAR_IN_NOISE, MOMENTUM_IN_NOISE = 0.1, 0.9
"""In noise the objective is nearly flat along the small singular values, so the path must be held more closely."""
SETTLED = 0.06
"""In noise the record has settled once a fall of ε moves it by less than this share of its likely error."""
SETTLING_WORK = 8e8
"""The work that may go into that once a proof is within reach. It comes to about ten seconds."""
LEAST_ERROR = 0.4
"""The optimum's error is seldom under this share of the noise, over the whole record.

`benchmarks.solver_choice` shows the effect.
"""
CLEAR = 2.5
"""A singular value belongs to a tone if it is this many times both the next value and ε."""
DRIVE = 1.02
"""While a certificate is sought, the tones' terms of the gradient are raised by this factor.

The rest of the dual then ends up with a norm that is this far below 1, which the proof needs.
"""
HOPELESS = 0.12
"""The search for a certificate is given up if it stalls at a gap above this."""
MOMENTUM = 0.75
DRIVEN_STEPS = (0, 6, 8, 12, 16, 24, 32)
"""The steps along the path before each attempt at a certificate."""
EXACT = 1e-8
"""A record is polished until the values past its rank are this share of its weakest."""
DEEP = 1e-3
"""The ε at which a certificate is sought, as a share of the weakest tone's singular value."""
MOST_CENTRING = 30
"""Once ε is small enough, the proof is given up after this many more steps."""
SINGLE_SMOOTHING = 2e-3
"""While ε is above this share of the largest value, single precision is enough."""


class RankRanAway(Exception):
    """The solution has more singular values than memory or the allowed work can follow."""


class Bounds(NamedTuple):
    """Bounds on the optimal objective. The upper one bounds the objective at `signal`."""

    lower: float
    upper: float
    signal: Array

    @property
    def gap(self) -> float:
        """The relative gap between the bounds.

        It is 1 if they cross by more than rounding, since that proves nothing.
        """
        gap = 1 - self.lower / self.upper
        return 1.0 if gap < -1e-9 else max(gap, 0.0)


class _Path:
    """A feasible record, with the triplets of its weighted lifting down to below ε."""

    def __init__(self, products: Products, constraint: Constraint, signal: Array, limit: int, most_work: float) -> None:
        self.products, self.constraint, self.signal = products, constraint, signal
        self.rng, self.work, self.most_work = np.random.default_rng(0), 0, most_work
        self.is_settled = not constraint.radius
        self.limit = min(limit, most_rank(products), 16 + 2 * int(constraint.observed.sum()))
        self.found = refined(products, signal, no_vectors(products), min(12, self.limit), self.rng, 2)
        self.smoothing, self.fall = (
            max(0.8 * self.found.values[0], self.found.values[2 * len(self.found.values) // 3]),
            FALL,
        )

    def lower(self, gentlest: float = 0.0) -> None:
        """Lower ε by the present factor, or by a `gentlest` one that is nearer to 1."""
        self.smoothing *= max(self.fall, gentlest)
        self.fall = max(FALL, self.fall**1.3)

    @cached_property
    def _allows_single(self) -> bool:
        return not self.products.is_factored and bool(
            self.products.normal_diagonal.max() < 1e5 * self.products.normal_diagonal.min()
        )

    @property
    def rank(self) -> int:
        return int(np.sum(self.found.values > self.smoothing))

    def look(self, *, exactly: bool = False, may_rise: bool = True) -> None:
        """Update the singular triplets, down to a few below ε. If they grow too many and it `may_rise`, raise ε."""
        is_single = self._allows_single and not exactly and self.smoothing > SINGLE_SMOOTHING * self.found.values[0]
        signal = in_precision(self.signal, is_single)
        allowed = min(2 * self.rank + 8 if may_rise else self.limit, self.limit - 1)
        while True:
            width = min(self.rank + max(5, self.rank // 4), allowed + 1)
            sweeps = 1 + (width > len(self.found.values) + 1)
            self.found = refined(self.products, signal, self.found.right, width, self.rng, sweeps)
            self.work += 8 * sweeps * width * self.products.length
            if self.rank < width or width == min(self.products.lifting.shape):
                return
            if width == self.limit:
                raise RankRanAway
            if width > allowed:
                # Too many singular values have come above ε at once. Raise it past most of them, and lower it more
                # gently from now on.
                self.smoothing, self.fall = self.found.values[2 * width // 3], math.sqrt(self.fall)
                return

    def space_of(self, found: Triplets) -> Subspace:
        return self.products.subspace(found.left, found.right)

    def descent(self, signal: Array, space: Subspace, shrunk: Floats) -> Descent:
        gradient = self.products.normal(signal) - self.products.adjoint(space, shrunk)
        return Descent(self.products, self.constraint, signal, gradient)

    def hessian(self, space: Subspace, values: Floats, smoothing: float, is_single: bool) -> Operator:
        """The Hessian of the quadratic that bounds the smoothed norm from above and touches it at this record.

        At ε = 0 it is the Gauss-Newton matrix.
        """
        space, sides = space.in_precision(is_single), 1 - smoothing / values
        both = 1 - 2 * smoothing / np.add.outer(values, values) - np.add.outer(sides, sides)

        def times(change: Array) -> Array:
            self.work += 4 * (len(values) + self.products.factors) * self.products.length
            if self.work > self.most_work:
                raise RankRanAway
            progress.pulse()
            return self.products.normal(change) - self.products.along(space, change, sides, sides, both)

        return times

    def step(self, descent: Descent, space: Subspace, values: Floats, smoothing: float, reduction: float) -> Array:
        return descent.moved(self.hessian(space, values, smoothing, descent.allows_single), reduction)


def _clear_rank(values: Floats, smoothing: float) -> int:
    """The largest rank whose singular values all stand clear of the others and of ε, or 0 if there is none."""
    clear = np.flatnonzero(values > CLEAR * np.maximum(np.r_[values[1:], 0], smoothing))
    return int(clear[-1]) + 1 if clear.size else 0


def _polished(path: _Path, rank: int, tolerance: float) -> tuple[Bounds, Triplets] | None:
    """The feasible record of exactly this rank nearby, by Gauss-Newton steps. None if they converge too slowly."""
    products, signal, found = path.products, path.signal, path.found.part(slice(rank + 2))
    before, count, ranks = math.inf, min(products.lifting.shape), [rank]
    for number in range(16):
        # A value that has shrunk fivefold was no tone after all, so the rank drops.
        rank = int(np.sum(found.values[:rank] > path.found.values[:rank] / 5)) or rank
        tones = found.part(slice(rank))
        descent = path.descent(signal, space := path.space_of(tones), tones.values)
        rest, total = found.values[rank:].max(initial=descent.size / math.sqrt(count)), float(tones.values.sum())
        has_stalled = rest > before * (0.7 if number < 4 else 0.4) and rank == ranks[-1]
        ranks.append(rank)
        if number and count * rest < tolerance * total and (has_stalled or rest < EXACT * tones.values[-1]):
            upper = proof.objective_bound(products, signal, found, tolerance / 4)
            if upper < (1 + tolerance * (0.9 if has_stalled else 0.5)) * total:
                return Bounds(0.0, upper, signal), tones
        if has_stalled:
            break
        signal, before = path.step(descent, space, tones.values, 0.0, 1e-3 if number else 1e-2), rest
        found = refined(products, signal, found.right, len(found.values), path.rng)
    return None


def _certificate(path: _Path, exact: Array, tones: Triplets, drive: float, accuracy: float) -> Dual:
    """U V^H of the exact record, plus the path's own dual outside its subspaces, made feasible by least squares."""
    products, rank, scale = path.products, len(tones.values), drive * path.smoothing
    weak, space = path.found.part(slice(rank, path.rank)), path.space_of(tones)
    clipped = (
        outside(weak.left, tones.left) * ((path.smoothing - weak.values) / scale)[:, None],
        outside(weak.right, tones.right),
    )
    fixed = products.adjoint(space, np.ones(rank)) + products.adjoint(
        products.subspace(*clipped), np.ones(len(weak.values))
    )
    tail, homogeneous = (path.signal - exact) / scale, path.constraint.homogeneous()
    for _ in range(3):
        descent = Descent(products, homogeneous, tail, path.hessian(space, tones.values, 0.0, False)(tail) + fixed)
        if descent.size < accuracy:
            break
        tail = path.step(descent, space, tones.values, 0.0, max(1e-4, accuracy / descent.size / 2))
    record = products.of_record(tail)
    columns = products.times(LEFT, record, space.right_spectra)
    rows = outside(products.times(RIGHT, record, space.left_spectra), tones.right)
    return Dual(
        tail, np.vstack([tones.left - columns, -tones.left, clipped[0]]), np.vstack([tones.right, rows, clipped[1]])
    )


def _driven(path: _Path, rank: int) -> Iterator[None]:
    """Take steps at a fixed ε, with the first `rank` terms of the gradient raised by DRIVE. Momentum speeds them up."""
    landed = path.signal
    while True:
        path.look(exactly=True, may_rise=False)
        yield
        found = path.found.part(slice(path.rank))
        thresholds = path.smoothing * np.where(np.arange(path.rank) < rank, DRIVE, 1)
        descent = path.descent(path.signal, space := path.space_of(found), found.values - thresholds)
        before, landed = landed, path.step(descent, space, found.values, path.smoothing, REDUCTION)
        path.signal = landed + MOMENTUM * (landed - before)


def _proved_exactly(path: _Path, polished: Bounds, tones: Triplets, tolerance: float) -> Bounds:
    """Prove a polished record optimal. If least squares gives no certificate, step along the path and try again."""
    products, (lower, upper, exact), rank = path.products, polished, len(tones.values)
    path.found = path.found.part(slice(rank + 5))._replace(
        values=np.r_[tones.values, 0 * path.found.values[rank : rank + 5]]
    )
    dual = _certificate(path, exact, tones, 1.0, 2 * tolerance)
    # Near the exact record the path is a straight line, whose slope is a dual of that record.
    path.smoothing = DEEP * tones.values[-1]
    path.signal = exact + path.smoothing * dual.signal
    driving = _driven(path, rank)
    for steps in DRIVEN_STEPS:
        if steps:
            list(itertools.islice(driving, steps))
            dual = _certificate(path, exact, tones, DRIVE, 2 * tolerance)
        before, lower = lower, max(lower, proof.dual_bound(products, path.constraint, dual, tones, exact, tolerance))
        if lower >= (1 - tolerance) * upper or (
            steps > 8 and upper - lower > max(0.8 * (upper - before), HOPELESS * upper)
        ):
            break
    return Bounds(lower, upper, exact)


def _proved_on_the_path(path: _Path, tolerance: float) -> Bounds:
    """The bounds for the path's own record, whose dual is X with its values clipped at ε, over ε."""
    path.look(exactly=True)
    found, clipped = path.found, path.found.part(slice(path.rank))
    upper = proof.objective_bound(path.products, path.signal, found, tolerance)
    dual = Dual(
        path.signal / path.smoothing, clipped.left * (1 - clipped.values / path.smoothing)[:, None], clipped.right
    )
    return Bounds(
        proof.dual_bound(path.products, path.constraint, dual, found, path.signal, tolerance), upper, path.signal
    )


def _rounding_gap(path: _Path) -> float:
    """An estimate of the relative gap that is due to the smoothing, and that only a smaller ε can close."""
    values = path.found.values[: path.rank]
    squares = max(float(np.vdot(path.signal, path.products.normal(path.signal)).real - values @ values), 0.0)
    count = min(path.products.lifting.shape) - values.size
    gap = math.sqrt(count * squares) - squares / path.smoothing
    return min(max(gap, count * path.smoothing / 20), count * path.smoothing / 4) / float(values.sum())


def _towards_exact(path: _Path, tolerance: float) -> Iterator[Bounds | None]:
    """Step along the path without noise, and yield any bounds that each step has proved, while better are in sight."""
    centring, aim = 0, 0.7 * tolerance
    while centring < MOST_CENTRING:
        bounds, found = None, path.found.part(slice(path.rank))
        descent = path.descent(path.signal, space := path.space_of(found), found.values - path.smoothing)
        if found.values.size and descent.size < NEAR * path.smoothing:
            rank = _clear_rank(path.found.values, path.smoothing)
            if rank and (exact := _polished(path, rank, tolerance)):
                yield _proved_exactly(path, *exact, tolerance)
                raise RankRanAway
            rounding = _rounding_gap(path)
            progress.report(math.log(min(max(rounding, aim), 1.0)) / math.log(aim))
            if rounding < aim:
                bounds, centring = None if centring % 3 else _proved_on_the_path(path, tolerance), centring + 1
            if rounding >= aim or centring % 12 == 0:
                path.lower(min(0.8, 0.7 * aim / max(rounding, 1e-300)))
                # The step keeps the old rank, so that the values below ε fall with it.
                descent = path.descent(path.signal, space, found.values - path.smoothing)
        elif not found.values.size:
            path.smoothing = 0.8 * path.found.values[0]
        yield bounds
        path.signal = path.step(descent, space, found.values, path.smoothing, REDUCTION)
        path.look()


def _centres(path: _Path, near: float) -> Iterator[bool]:
    """Step along the path in noise, with momentum. Yield whether the record is `near` it, in which case ε falls."""
    landed = path.signal
    while True:
        found = path.found.part(slice(path.rank))
        descent = path.descent(path.signal, space := path.space_of(found), found.values - path.smoothing)
        is_centred = bool(found.values.size) and descent.size < near * path.smoothing
        yield is_centred
        if is_centred:
            path.lower()
            descent = path.descent(path.signal, space, found.values - path.smoothing)
        elif not found.values.size:
            path.smoothing = 0.8 * path.found.values[0]
        before, landed = landed, path.step(descent, space, found.values, path.smoothing, REDUCTION)
        is_on_course = np.vdot(landed - path.signal, path.products.normal_diagonal * (landed - before)).real > 0
        path.signal = path.constraint.on_edge(landed + MOMENTUM_IN_NOISE * is_on_course * (landed - before))
        path.look()


def _settled(path: _Path, tolerance: float, settling: float) -> Iterator[None]:
    """Follow the path in noise until the record stops moving, or else as far as the rank and the work allow.

    The error that `settling` is a share of is not known. It is at least a part of the noise, and it is about as large
    as the way that the record has come since it first moved by less than that.
    """
    least, last, early = LEAST_ERROR * path.constraint.noise * math.sqrt(path.signal.size), None, None
    deepest, most_work = None, path.most_work
    try:
        for is_centred in _centres(path, NEAR_IN_NOISE):
            yield
            if not is_centred:
                continue
            move, last = math.inf if last is None else float(np.linalg.norm(path.signal - last)), path.signal
            early = last if early is None and move < least else early
            error = max(least, 0.0 if early is None else 0.7 * float(np.linalg.norm(last - early)))
            rounding = _rounding_gap(path)
            progress.report(math.log(min(max(rounding, 1e-4), 1.0)) / math.log(1e-4))
            if rounding < 0.7 * tolerance:
                deepest = path.signal, path.smoothing, path.found
                path.most_work = min(path.most_work, path.work + SETTLING_WORK)
                if move < settling * error or rounding < CONVERGED_GAP / 100:
                    path.is_settled = True
                    break
    except RankRanAway:
        if deepest is None:
            raise
        path.signal, path.smoothing, path.found = deepest
    path.most_work = most_work


def _in_noise(path: _Path, tolerance: float, settling: float) -> Iterator[Bounds | None]:
    """Let the record settle, and then take further steps that bring a dual within the tolerance."""
    yield from _settled(path, tolerance, settling)
    for step, _ in enumerate(itertools.islice(_centres(path, 0.0), MOST_CENTRING)):
        yield None if step % 3 else _proved_on_the_path(path, tolerance)
        if not step % 3 and _rounding_gap(path) < tolerance / 10:
            # A dual from anywhere on the path is a proof, and at a larger ε it settles sooner and at a lower rank.
            path.smoothing /= FALL
        elif step % 12 == 11:
            path.lower(0.8)


def solve(
    problem: Problem,
    max_iterations: int,
    start: Array | None,
    tolerance: float,
    limit: int,
    most_work: float = math.inf,
    settling: float = SETTLED,
) -> Solution:
    """Solve the programme. The solve fails if the rank reaches `limit`, or more than memory and the samples allow.

    `most_work` bounds the number of products times the length of their FFTs.
    """
    constraint, failure, iteration = problem.constraint, None, 0
    products = Products(problem.lifting, problem.weights, constraint.is_complex)
    if start is None or not np.abs(start).max() < 1e3 * np.abs(constraint.zero_filled).max():
        start = constraint.zero_filled
    with every_core_for_ffts(products.length):
        path = _Path(products, constraint, constraint.on_edge(start), limit, most_work)
        best = Bounds(0.0, math.inf, path.signal)
        steps = _in_noise(path, tolerance, settling) if constraint.radius else _towards_exact(path, tolerance)
        try:
            for bounds in itertools.islice(steps, max_iterations):
                iteration += 1
                if bounds is not None:
                    best = min(best, bounds, key=lambda own: own.upper)._replace(lower=max(best.lower, bounds.lower))
                if best.gap <= tolerance:
                    break
        except RankRanAway as error:
            failure = error
    signal, is_proved = best.signal if best.upper < math.inf else path.signal, best.gap <= tolerance
    return Solution(
        signal,
        is_proved,
        iteration,
        best.gap,
        failure=failure,
        objective=best.upper,
        tolerance=tolerance,
        is_settled=path.is_settled,
    )
