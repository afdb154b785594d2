"""What bad input raises, and what a failed solve warns of."""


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
    """A user's weight design raised an error, which is its `__cause__`, or returned something unfit."""


class ConvergenceWarning(UserWarning):
    """A solve stopped short of the solution. Where a solver raised an error, that is its `__cause__`.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", wli.ConvergenceWarning)
    ...     wli.complete([1, 5, np.nan, 2, np.nan, 7, 3], max_iterations=1).converged
    False
    """
