import ast
import random
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wli
from wli.weights.formulas import by_formula

LIFTING, OBSERVED = wli.Lifting("hankel", 21, pencil=8), wli.sampling.thinning(21, 9, 0)


def test_the_first_example_is_the_mask_design():
    weights, named = by_formula("(share + 0.02)^p", 2, LIFTING, OBSERVED), "mask"
    expected = wli.complete(wli.sampling.hide(np.ones(21), OBSERVED), lifting=LIFTING, weights=named).weights
    assert_allclose(np.r_[weights.left, weights.right], np.r_[expected.left, expected.right])


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["share", "position", "i", "n", "p", "pi", "e", "2", "0.5", "1e-1"])
    first, second = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    forms = ["({} + {})", "({} - {})", "{} * {}", "{} / (1 + abs({}))", "max({}, {})", "min({}, {})", "-{}"]
    forms += ["sin({})", "cos({})", "tanh({})", "sqrt(abs({}))", "log(1 + abs({}))", "exp(sin({}))", "abs({})**0.5"]
    return rng.choice(forms).format(first, second)


@pytest.mark.parametrize("seed", range(30))
def test_a_formula_means_what_python_would_make_of_it(seed):
    formula = f"1 + abs({random_formula(random.Random(seed), 3)})"
    i = np.arange(8.0)
    names = {"share": LIFTING.shares(OBSERVED)[0], "position": (i + 0.5) / 8, "i": i, "n": 8, "p": 1.5}
    by_python = eval(formula, vars(np) | names | {"min": np.minimum, "max": np.maximum})
    assert_allclose(by_formula(formula, 1.5, LIFTING, OBSERVED).left, by_python)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("", "cannot be read"),
        ("(share", "cannot be read"),
        ("2share", "cannot be read"),
        ("1\0", "cannot be read"),
        ("1+" * 100 + "1", "at most 200"),
        ("shar", "cannot hold shar"),
        ("print(1)", "cannot hold print"),
        ("share.__class__", "cannot hold"),
        ("[1 for n in share]", "cannot hold"),
        ("(lambda: 1)()", "cannot hold"),
        ("'a' * 10**9", "cannot hold"),
        ("1 << 10**9", "cannot hold"),
        ("exp(share, out=share)", "cannot hold"),
        ("exp(share, share)", "one value"),
        ("exp(*share)", "cannot hold"),
        ("1j", "cannot hold"),
        ("9**9**9**9", "gives inf"),
        ("9" * 190 + "**9", "gives inf"),
        ("1/0", "gives inf"),
        ("log(-p)", "gives nan"),
        ("share - 1", "must be a positive"),
        ("-" * 199 + "1", "must be a positive"),
        ("exp(9*i)", "milder"),
    ],
)
def test_anything_else_is_refused_with_its_cause(formula, cause):
    with pytest.raises(wli.InputError, match=cause):
        by_formula(formula, 2, LIFTING, OBSERVED)


def test_reading_a_formula_leaves_the_warning_filters_of_other_threads_alone(monkeypatch):
    filters, seen, parse = warnings.filters, [], ast.parse
    monkeypatch.setattr(ast, "parse", lambda *text: seen.append(warnings.filters is filters) or parse(*text))
    by_formula("share + 1", 2, LIFTING, OBSERVED)
    monkeypatch.undo()
    assert seen == [True]


def test_the_variables_of_a_formula_are_as_the_manual_says():
    share = np.array([OBSERVED[row : row + 14].mean() for row in range(8)])
    expected = 1 + share + 10 * (np.arange(8) + 0.5) / 8 + 100 * np.arange(8) + 1000 * 8
    assert_allclose(by_formula("1 + share + 10*position + 100*i + 1000*n", 0, LIFTING, OBSERVED).left, expected)
