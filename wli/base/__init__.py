"""What every layer uses, and that knows nothing of the paper: array types, checks, errors and BLAS threads."""
