"""Published gap fillers to hold `recover` against. Each takes a record with NaN in its holes and returns it filled."""

from benchmarks.rivals.autoregressive import janssen
from benchmarks.rivals.pursuit import channel_pursuit, plane_pursuit
from benchmarks.rivals.spectral import miaa, wiener
from benchmarks.rivals.variational import valse

__all__ = ["channel_pursuit", "janssen", "miaa", "plane_pursuit", "valse", "wiener"]
