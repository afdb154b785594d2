"""The `Weights` type, and weights from what is known beforehand: bands, spectra, decay and profiles."""
