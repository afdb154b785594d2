"""Published gap fillers to hold `recover` against. Each takes a record with NaN in its holes and returns it filled."""

from benchmarks.rivals.autoregressive import janssen
from benchmarks.rivals.spectral import miaa, wiener
from benchmarks.rivals.variational import valse

__all__ = ["janssen", "miaa", "valse", "wiener"]
