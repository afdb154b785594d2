"""Diagonal weights from a typed formula.

Links carry formulas to a shared server, so a formula is never run as code. Its syntax tree is walked, and every
value in it is a float or an array of floats: a short text can ask for only a little work.
"""

import ast
import warnings
from typing import Any

import numpy as np

from wli.base.arrays import Floats, Mask
from wli.base.errors import InputError
from wli.lifting import Lifting
from wli.weights.matrices import MAX_CONDITION, Weights

MAX_LETTERS = 200
VARIABLES = {
    "share": "the share of the row's samples that are kept",
    "position": "the row's place, from 0 at the top to 1 at the bottom",
    "i": "the row's number, from 0",
    "n": "the number of rows",
    "p": "a free parameter",
}
CONSTANTS = {"pi": np.pi, "e": np.e}
FUNCTIONS = {name: name for name in ("abs", "sqrt", "exp", "log", "sin", "cos", "tanh")}
FUNCTIONS |= {"min": "minimum", "max": "maximum"}
"""The functions that a formula may use, with their names in NumPy."""
_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_SOURCE = "<wli formula>"
# Python warns of some texts that are refused anyway. This is filtered once, as `catch_warnings` is not thread-safe.
warnings.filterwarnings("ignore", module=_SOURCE)


def _parsed(formula: str) -> ast.expr:
    if len(formula) > MAX_LETTERS:
        raise InputError(f"A formula takes at most {MAX_LETTERS} characters.")
    try:
        return ast.parse(formula.strip().replace("^", "**").replace("−", "-"), _SOURCE, "eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError("The formula cannot be read. Check its brackets, and write * for every product.") from None


def _value(node: ast.expr, names: dict[str, Any]) -> Any:
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return np.float64(number if number < 1e308 else np.inf)
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
            return _OPERATORS[type(operator)](_value(left, names), _value(right, names))
        case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(operand, names))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in FUNCTIONS:
            function = getattr(np, FUNCTIONS[name])
            if len(arguments) != function.nin:
                raise InputError(f"In a formula, {name} takes {'one value' if function.nin == 1 else 'two values'}.")
            return function(*(_value(argument, names) for argument in arguments))
    raise InputError(
        f"A formula cannot hold {ast.unparse(node)[:40]}. It may use numbers, + - * / **, "
        f"{', '.join([*VARIABLES, *CONSTANTS])}, and the functions {', '.join(FUNCTIONS)}."
    )


def _diagonal(tree: ast.expr, share: Floats, p: float, line: str) -> Floats:
    i = np.arange(share.size, dtype=float)
    names = CONSTANTS | {"share": share, "position": (i + 0.5) / i.size, "i": i, "n": float(i.size), "p": float(p)}
    with np.errstate(all="ignore"):
        weights = _value(tree, names) + 0 * i
    if (bad := np.flatnonzero(~((weights > 0) & (weights < np.inf)))).size:
        raise InputError(
            f"The formula gives {weights[bad[0]]:.3g} in {line} {bad[0]}, where share is {share[bad[0]]:.2g}. "
            "Every weight must be a positive number."
        )
    if weights.min() <= weights.max() / MAX_CONDITION:
        raise InputError(f"The formula's largest weight is over {MAX_CONDITION:g} times its smallest. Make it milder.")
    return weights if 1e-30 < weights.max() < 1e30 else weights / weights.max()


def by_formula(formula: str, p: float, lifting: Lifting, observed: Mask) -> Weights:
    """W_ii for the rows, and by the same formula for the columns."""
    tree, (rows, columns) = _parsed(formula), lifting.shares(observed)
    return Weights(_diagonal(tree, rows, p, "row"), _diagonal(tree, columns, p, "column"))


def variables_in(formula: str) -> list[str]:
    """The variables that a formula uses. One that cannot be read may use any, so a slip of the hand drops none."""
    try:
        used = {node.id for node in ast.walk(_parsed(formula)) if isinstance(node, ast.Name)}
    except InputError:
        return list(VARIABLES)
    return [name for name in VARIABLES if name in used]
