"""The Noise page: error against the signal-to-noise ratio, and success against separation."""
