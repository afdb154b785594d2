"""
A first recovery
================

Two tones are measured in noise, and most of the samples are lost. ``wli.recover`` fills the holes and finds the
tones. It is not told how many there are, or how strong the noise is.
"""

# %%
# We make two seconds of a record, with 100 samples a second. Then we keep 60 of its 200 samples. A missing sample is
# NaN.
import wli

tones = wli.Mixture([0.12, 0.123], amplitude=[2, 1], real=True)
measured = wli.sampling.add_noise(tones.sample(200), 0.1, seed=1)
samples = wli.sampling.hide(measured, wli.sampling.uniform(200, 60, seed=1))

# %%
# With ``dt`` in seconds, the frequencies come out in hertz. The tones are at 12 and 12.3 Hz, which is closer than the
# 0.5 Hz that an FFT of two seconds can tell apart.
found = wli.recover(samples, dt=0.01)
print(found)

# %%
# The band about the filled record should hold 95% of the true values.
wli.plot(found, truth=tones).show()
