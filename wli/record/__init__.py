"""One way in: anything array-like becomes samples, a mask and a time axis, for `recover`, `complete` and the reader."""
