"""
A sparse array
==============

A wave that arrives at a row of sensors is a tone along that row. If the sensors stand half a wavelength apart, a source
at the angle θ from broadside has the frequency sin(θ)/2. So a sparse array is a record with holes, and completing it
gives the readings of sensors that were never built.
"""

# %%
# A nested array has a few sensors close together, and the others far apart. This one has 13 sensors in place of 49.
import numpy as np

import wli

angles = np.array([-32.0, 10.0, 13.0])
sources = wli.Mixture(
    np.sin(np.radians(angles)) / 2, amplitude=[1, 1, 0.7], phase=[0, 1, 2]
)
sensors = wli.sampling.nested(49, 6)
snapshot = wli.sampling.hide(sources.sample(49), sensors)
print(sensors.sum(), "sensors")

# %%
# The waves do not decay along the row, which suits the double Hankel lifting.
done = wli.complete(snapshot, lifting="double-hankel", weights="adaptive")
found = np.sort(done.lines.angles(spacing=0.5))
print("Angles in degrees:", found.round(2))
wli.plot(done, truth=sources).show()
