"""What bad input raises, and what a failed solve warns of."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the mend."""


class ConvergenceWarning(UserWarning):
    """A solve stopped short of the solution. Where a solver raised an error, that is its `__cause__`."""
