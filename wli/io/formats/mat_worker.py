"""Run as a script: the .mat file on standard input becomes an .npz of its numeric arrays, wherever they lie in it.

The libraries can crash the interpreter on a damaged file, which must not take a server down with it. The argument is
the most bytes to unpack, past which the exit status is `TOO_LARGE`.
"""

import io
import math
import sys
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import Any, NamedTuple

import numpy as np

TOO_LARGE = 3
MOST_ARRAYS = 2**14
_DEEPEST = 64
_NUMERIC = (b"double", b"single", b"int", b"uint", b"logical")


class _Group(NamedTuple):
    """A file, a struct or a cell array, not yet opened."""

    size: int
    members: Iterable[tuple[str, Any]]
    """What MATLAB would add to its name, each with an array, a group, or None if it holds no numbers."""


def _classic(value: Any) -> Any:
    if not isinstance(value, np.ndarray) or type(value).__name__ == "MatlabOpaque":
        return None
    elements = enumerate(value.ravel("F"), 1)
    if fields := value.dtype.names:
        return _Group(
            value.size * len(fields),
            (
                (f"{f'({n})' if value.size > 1 else ''}.{field}", _classic(element[field]))
                for n, element in elements
                for field in fields
            ),
        )
    if value.dtype == object:
        return _Group(value.size, ((f"{{{n}}}", _classic(element)) for n, element in elements))
    return value if value.dtype.kind in "biufc" else None


def _classic_file(data: bytes) -> _Group:
    from scipy.io import loadmat

    # SciPy files an object, such as a date, under None. Its name is its first field.
    variables = [
        (
            variable[0][0].decode(errors="replace") if name == "None" and isinstance(variable[0][0], bytes) else name,
            _classic(variable),
        )
        for name, variable in loadmat(io.BytesIO(data)).items()
        if not name.startswith("__")
    ]
    return _Group(len(variables), variables)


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

    def _cells(self, node: Any) -> Iterator[tuple[str, Any]]:
        for number, reference in enumerate(self._read(node).ravel(), 1):
            yield f"{{{number}}}", self.content(self._file[reference])

    def content(self, node: Any = None) -> Any:
        node = self._file if node is None else node
        kind = node.attrs.get("MATLAB_class", b"")
        kind = kind.encode() if isinstance(kind, str) else bytes(kind)
        if isinstance(node, self._h5py.Group) and kind in (b"", b"struct"):
            keys = (
                key for key in node if key[0] != "#" and isinstance(node.get(key, getlink=True), self._h5py.HardLink)
            )
            return _Group(len(node), ((f".{key}", self.content(node[key])) for key in keys))
        if not isinstance(node, self._h5py.Dataset) or node.is_virtual or node.external or "MATLAB_empty" in node.attrs:
            return None
        if self._h5py.check_ref_dtype(node.dtype):
            return _Group(node.size, self._cells(node))
        if not kind.startswith(_NUMERIC) or "MATLAB_object_decode" in node.attrs:
            return None
        array = self._read(node).T
        return array["real"] + 1j * array["imag"] if array.dtype.names else array


def _entries(file: _Group) -> dict[str, Any]:
    """Each array, or None, under its name in MATLAB, in the file's order.

    The smallest groups are opened first, so that a long list of labels is left out rather than the record beside it.
    """
    waiting: list[tuple[int, tuple[int, ...], str, _Group]] = [(file.size, (), "", file)]
    found, room = {}, MOST_ARRAYS
    while waiting:
        size, place, name, group = heappop(waiting)
        if size > room or len(place) > _DEEPEST:
            found[place] = f"{name or 'the file'} (too many entries)", None
            continue
        room -= max(size - 1, 0)
        for number, (suffix, member) in enumerate(group.members):
            if isinstance(member, _Group):
                heappush(waiting, (member.size, (*place, number), name + suffix, member))
            else:
                found[*place, number] = name + suffix, member
    return {found[place][0].removeprefix("."): found[place][1] for place in sorted(found)}


def main(room: int) -> None:
    if sys.platform == "linux":
        import resource

        # A cell may declare any size, which SciPy allocates before it reads. A user's lower limit stands.
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        resource.setrlimit(resource.RLIMIT_DATA, (soft if 0 <= soft < 2**32 else 2**32, hard))
    data = sys.stdin.buffer.read()
    try:
        entries = _entries(_Hierarchy(data, room).content() if data.startswith(b"MATLAB 7.3") else _classic_file(data))
    except Exception as error:
        if math.prod(getattr(error, "shape", ())) > room:
            sys.exit("it declares more than it holds")
        # HDF5 gives the same error for damage and for lack of memory. This allocation fails only in the latter case.
        np.empty(2**25, np.uint8)
        raise
    arrays, converted = {name: array for name, array in entries.items() if array is not None}, io.BytesIO()
    others = [name for name in entries if name not in arrays]
    np.savez(converted, np.array(list(arrays), str), np.array(others, str), *arrays.values())
    sys.stdout.buffer.write(converted.getvalue())


if __name__ == "__main__":
    main(int(sys.argv[1]))
