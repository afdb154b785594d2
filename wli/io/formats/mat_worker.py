"""Run as a script: the .mat file on standard input becomes an .npz of its numeric arrays, wherever they lie in it.

The libraries can crash the interpreter on a damaged file, which must not take a server down with it. The argument is
the most bytes to unpack, past which the exit status is `TOO_LARGE`.
"""

import io
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

TOO_LARGE = 3
MOST_ARRAYS = 2**14
Found = Iterator[tuple[str, Any]]
"""Names as MATLAB would write them, each with its array, or None if it holds no numbers."""
_NUMERIC = (b"double", b"single", b"int", b"uint", b"logical")


def _classic(name: str, value: Any) -> Found:
    if type(value).__name__ == "MatlabOpaque":
        yield (
            (value[0][0].decode(errors="replace") if name == "None" and isinstance(value[0][0], bytes) else name),
            None,
        )
    elif not isinstance(value, np.ndarray):
        yield name, None
    elif value.dtype.names:
        for number, element in enumerate(value.ravel("F"), 1):
            for field in value.dtype.names:
                yield from _classic(f"{name}{f'({number})' * (value.size > 1)}.{field}", element[field])
    elif value.dtype == object:
        for number, element in enumerate(value.ravel("F"), 1):
            yield from _classic(f"{name}{{{number}}}", element)
    else:
        yield name, value if value.dtype.kind in "biufc" else None


class _Hierarchy:
    """A file saved with -v7.3, which is HDF5. Nothing outside the file is followed."""

    def __init__(self, data: bytes, room: int) -> None:
        import h5py

        self._h5py, self._file, self._room = h5py, h5py.File(io.BytesIO(data), "r"), room

    def _read(self, node: Any) -> Any:
        self._room -= node.size * node.dtype.itemsize + np.prod(node.chunks or 0) * (
            node.size < np.prod(node.chunks or 0)
        )
        if self._room < 0:
            sys.exit(TOO_LARGE)
        return np.asarray(node[()])

    def found(self, name: str = "", node: Any = None) -> Found:
        node = self._file if node is None else node
        kind = node.attrs.get("MATLAB_class", b"")
        kind = kind.encode() if isinstance(kind, str) else bytes(kind)
        if isinstance(node, self._h5py.Group) and kind in (b"", b"struct"):
            for key in node:
                if not key.startswith("#") and isinstance(node.get(key, getlink=True), self._h5py.HardLink):
                    yield from self.found(f"{name}.{key}" if name else key, node[key])
        elif (
            not isinstance(node, self._h5py.Dataset) or node.is_virtual or node.external or "MATLAB_empty" in node.attrs
        ):
            yield name, None
        elif self._h5py.check_ref_dtype(node.dtype):
            for number, reference in enumerate(self._read(node).ravel(), 1):
                yield from self.found(f"{name}{{{number}}}", self._file[reference])
        elif kind.startswith(_NUMERIC) and "MATLAB_object_decode" not in node.attrs:
            array = self._read(node).T
            yield name, array["real"] + 1j * array["imag"] if array.dtype.names else array
        else:
            yield name, None


def main(room: int) -> None:
    if sys.platform == "linux":
        import resource

        # A cell may declare any size, which SciPy allocates before it reads.
        resource.setrlimit(resource.RLIMIT_DATA, (2**32, resource.getrlimit(resource.RLIMIT_DATA)[1]))
    if (data := sys.stdin.buffer.read()).startswith(b"MATLAB 7.3"):
        found = _Hierarchy(data, room).found()
    else:
        from scipy.io import loadmat

        variables = loadmat(io.BytesIO(data)).items()
        found = (own for name, value in variables if not name.startswith("__") for own in _classic(name, value))
    if len(entries := list(islice(found, MOST_ARRAYS + 1))) > MOST_ARRAYS:
        sys.exit(TOO_LARGE)
    arrays, converted = {name: array for name, array in entries if array is not None}, io.BytesIO()
    others = [name for name, array in entries if array is None]
    np.savez(converted, np.array(list(arrays), str), np.array(others, str), *arrays.values())
    sys.stdout.buffer.write(converted.getvalue())


if __name__ == "__main__":
    main(int(sys.argv[1]))
