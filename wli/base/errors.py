"""What bad input raises, and what a failed solve warns of."""

from collections.abc import Sequence


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the mend.

    Examples
    --------
    >>> try:
    ...     wli.complete([np.nan, np.nan])
    ... except wli.InputError as error:
    ...     print(error)
    No sample is observed. Keep at least one value that is not NaN.
    """


class DesignError(InputError):
    """A user's function raised an error, which is its `__cause__`, or returned something unfit."""


class ConvergenceWarning(UserWarning):
    """A solve stopped short of the solution. Where a solver raised an error, that is its `__cause__`.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", wli.ConvergenceWarning)
    ...     wli.complete([1, 5, np.nan, 2, np.nan, 7, 3], weights="uniform", max_iterations=1).converged
    False
    """


class ChoiceNeeded(InputError):
    """The file can be read in several ways, and `option` must say which of `choices` is meant."""

    def __init__(self, message: str, option: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return repr(text if len(text) <= 40 else text[:39] + "…")
