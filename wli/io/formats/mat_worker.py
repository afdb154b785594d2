"""Run as a script: the .mat file on standard input becomes an .npz of the variables named as arguments.

SciPy's reader can crash the interpreter on a damaged file, which must not take a server down with it.
"""

import io
import sys

import numpy as np
from scipy.io import loadmat

if __name__ == "__main__":
    names, converted = sys.argv[1:], io.BytesIO()
    variables = loadmat(io.BytesIO(sys.stdin.buffer.read()), variable_names=names)
    np.savez(converted, *(variables[name] for name in names))
    sys.stdout.buffer.write(converted.getvalue())
