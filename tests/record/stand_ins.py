"""Small objects that offer what those of xarray and astropy do, since wli imports neither."""

import numpy as np

_SECONDS = {"s": 1.0, "min": 60.0, "d": 86400.0}


class Wrapper:
    def __init__(self, values):
        self._values = np.asarray(values)
        self.shape, self.dtype = self._values.shape, self._values.dtype

    def __array__(self, dtype=None, copy=None):
        return self._values

    def __iter__(self):
        return iter(self._values)


class Masked(Wrapper):
    """As astropy's, it gives NumPy the values under its mask."""

    def __init__(self, values, mask):
        super().__init__(values)
        self.mask = np.asarray(mask)


class Quantity(Wrapper):
    def __init__(self, value, unit):
        super().__init__(value)
        self.value, self.unit = value, unit

    def to(self, unit):
        if self.unit not in _SECONDS:
            raise ValueError("not convertible")
        return Quantity(self.value * _SECONDS[self.unit] / _SECONDS[unit], unit)


class Time:
    def __init__(self, days, mask=False):
        self.jd1, self.mask = days, np.broadcast_to(mask, np.shape(days))

    def min(self):
        return Time(self.jd1.min())

    def __sub__(self, other):
        return Quantity(self.jd1 - other.jd1, "d")


class DataArray(Wrapper):
    """A coordinate is its values, or a pair of a dimension and its values."""

    def __init__(self, values, dims, **coords):
        super().__init__(values)
        self.data, self.dims = self._values, tuple(dims.split())
        pairs = {name: own if isinstance(own, tuple) else (name, own) for name, own in coords.items()}
        self.coords = {name: DataArray(own, dimension) for name, (dimension, own) in pairs.items()}


class Dataset:
    def __init__(self, **variables):
        self.data_vars, self.coords, self.dims = variables, {}, {"time": 3}
