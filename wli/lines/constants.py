"""Every constant that steers `recover`, with its reason. Tolerances of plain numerical work stay beside it.

"Measured" values were the best of a few on the benchmarks' tuning seeds and windows.
"""

# What counts as a line.
FALSE_ALARM = 0.01
"""A line, a trend term or damping is admitted by chance about once in 100 records."""
CHANGE_OF_KIND = 1.5
"""Log odds more for the first line, a trend or damping, which mislead more than one more line does."""
STATED_NOISE_SLACK = 1.5
"""A stated noise level that the fit misses by more would admit any number of lines, so it is set aside."""
DISTINCT, DISTINCT_DECAYS = 4, 15
"""Times the least detectable gain. At 2, pursuit stops early among many lines; measured decays tail off under 15."""
SURE_ODDS = 3
"""Log odds of a fit against its stronger half, below which it may be chance."""
CONVINCING_ODDS = 15
"""The same, above which no dearer start has found a better fit."""
MOST_LINES = 100
"""Unless the user asks for more. A refit costs the square of this."""
USUAL_TERMS, MOST_TERMS = 10, 24
"""Of the trend. Past the first, terms go only to a smooth trend that still makes up most of the misfit."""
FASTEST_DECAY = 2.0
"""Per sample. A faster line is a spike on the first sample."""
LARGEST_GROWTH = 12.0
"""The logarithm of the factor by which a line may grow over the observed span."""
ALIAS_CORRELATION = 0.5
"""Pursuit does not mistake a lower sidelobe of the mask for the line."""

# The colour of the noise.
SECTION_PRICE = 3.0
"""The log odds that a section of the colour must gain. A low price keeps faint colour from passing for a line."""
MOST_SECTIONS, COLOUR_ROUNDS = 3, 3
"""Three sections follow 1/f over four decades. Lines and colour hardly depend on each other, so turns are few."""
CROWD_ODDS = 30
"""The log odds of colour that a crowd of lines, not yet fitted, can give a small record. Measured."""
FEWEST_FOR_COLOUR = 16
"""Samples in a channel. Fewer cannot tell a colour from a line."""

# Humps that are too narrow for the colour.
COLOUR_ALARM = 1e-3
"""Of the portmanteau test. It is low because a false alarm costs the denoising."""
ROUGH_BACKGROUND = 1.5
"""A background from 32 bins is itself noisy; Fisher's law then asks this much more of a line than χ² does."""
FEWEST_IN_RIDGE, ABOVE_RIDGE = 6, 4
"""Fewer lines in a row are a pattern. Noise gives one in 65,000 of them four times their median amplitude."""
MERGING_LOSS = 2
"""Two lines can have wide error bars and yet both be needed. They stay if merging them raises the noise so many times."""
COLOURED_DAMPING = 4
"""Deviations. Coloured noise passes for damping under the white-noise test, but not against these error bars."""
LIKE_STRENGTH = 0.4
"""Of two overlapping lines. One line with a changing amplitude is fitted as a pair at least this alike."""

# The search: what it can afford.
SEARCH_SAMPLES = 10_000
"""Enough to place every line that a refit on more can then sharpen."""
FIT_ENTRIES, COLOURED_FIT_ENTRIES = 3_000_000, 400_000
"""Lines × samples in the last refit, which bounds its memory. In coloured noise, neighbours repeat each other."""
FEW_SAMPLES, MANY_SAMPLES = 100, 400
"""Under the first, peaks are taken one at a time. Over the second, a line stands out before the others are fitted."""
CROWD = 10
"""Past so many lines, the weaker ones are often humps of coloured noise, which cost too much to fit and discard."""
SHORT_SPAN, COMPLETED_SPAN = 160, 2048
"""The longest spans for the two-sided and the one-sided completion, whose times grow as their cubes."""
LEAST_SMOOTHING = 1e-4
"""Of the largest singular value. A completion need only be close enough for a refit to finish it."""
SMALL_EQUATIONS, SMALL_SPAN = 200, 256
"""The largest record for the sampler. Beyond it, lines are far enough apart to be weighed one by one."""

# The sampler.
CHAINS = 12
"""Fewer leave the time to NumPy's overhead; more leave too few sweeps."""
MOST_SLOTS = 32
"""Chains of more lines do not settle in the time allowed."""
SEARCH_GRID, POSTERIOR_GRID = 6, 10
"""Frequencies to a Fourier bin. A search refits its draws, so its grid can be coarser."""
SEARCH_RATIOS = 2, 4, 8, 16
"""Warm sweeps leave a false optimum and cold ones sharpen the next. Each ratio alone finds fewer. Measured."""
SEARCH_WORK, SEARCH_SWEEPS, POSTERIOR_WORK, POSTERIOR_SWEEPS = 7e5, 60, 3.5e5, 16
"""Pure noise uses up both budgets, and should take under a second."""
RATIO_RANGE = 0.1, 300
"""Of a line's power to the noise's. Below, lines cannot be told from noise; above, the grid is too coarse."""
ONE_MORE_LINE = 1.1
"""Prior odds. At 1, short chains stay too near the empty model when lines are many. Measured."""
LOOSE_STEPS, NEAR_BINS = 0.4, 1.7
"""A line is sampled if its deviation is this many steps of the grid, and no sharper line is this near."""
NEGLIGIBLE = 0.05
"""Of the signal's variance. Doubtful lines that add less are left out, so that the signal is the table's."""
PAIR_ALARM = 0.05
"""A line's error bar allows for a hidden twin at this level of evidence."""

# The spectrum.
SPECTRUM_ROUNDS, STEP_POWER, CEPSTRUM_NOISE, CEPSTRUM_WIDTH = 7, 0.4, 1.3, 3
"""More rounds or less filtering fit the scatter of the periodogram; the reverse blunts its peaks. Measured."""
SPECTRUM_FLOOR = 1e-10
"""Of the variance: white noise that keeps the covariance invertible."""
QUICK_RANGE = 1e9
"""Of a spectrum, beyond which Levinson's recursion loses too many digits."""
ENVELOPE_CHANCE = 0.03
"""The variance of the log power along a window that is put down to chance. More flattens a decay. Measured."""
TAPER_SHAPE, HIGHEST_ORDER, ORDER_PRICE = 5, 0.25, 4
"""Kaiser's β; the order as a share of the samples; and Akaike's price, doubled since a taper halves them."""
MOST_REFILLS, SETTLED_REFILL = 8, 0.1
"""Refills stop once they move the holes by less than this share of their variance."""
WHOLE_KEPT, WINDOW_KEPT, WINDOW_HOLES = 1200, 220, 400
"""Unknowns in one system, whose time grows as their cube: for a whole record, and for each window of a longer one."""
FEW_HOLES = 0.3
"""Of a window. With more, a spectrum from the refilled window would mostly learn its own guesses."""
CONTEXT = LONGEST_GAP = 4096
"""Samples to each side of a gap. More did not help on sound, and a longer gap is out of their reach."""

# Samples on no grid.
BEYOND_NYQUIST, LONGEST_CLOCK = 5, 2**19
"""Random times show lines far above half their usual rate, as astronomers know. The second bounds memory."""
BEYOND_RHYTHM = 50
"""Nightly times are searched to 25 cycles a day, which takes in most pulsating stars."""
REGULAR_CORRELATIONS = 0.9, 0.995
"""Times that repeat more closely, at the usual step or a shorter one, are a clock that jitters. Lines above
half its rate are not sought."""

# Channels and planes.
FIRST_LINES, SETTLED_LEVELS, LEVELLING_ROUNDS = 4, 0.3, 3
"""Lines after which the channels' noise levels are first read; a smaller change in their logarithms moves no line."""
FEWEST_FOR_LEVEL, FEWEST_FOR_OWN_LINE = 4, 30
"""Spare values with which one channel tells its own noise level, and vouches for a line that it alone holds."""
CROSS_SHARE = 0.6
"""With more of a plane's samples on one row and one column, the pairing of its frequencies is in doubt."""
CLEANEST = 1e-6
"""One channel's signal-to-noise ratio over another's. More would leave the noisier below the rounding of the whole."""
SEARCH_SAMPLES_EACH = 400
"""In a channel, so that it can still hold the most lines."""
JOINT_CHANNELS, JOINT_WINDOW, JOINT_STRETCH = 8, 256, 2048
"""Channels, samples in the window and instants of one joint fill, whose memory grows as their product."""
JOINT_DEPTH, JOINT_SMOOTHING, INDEPENDENCES = 0.04, 1e-3, (2e-2, 1e-4)
"""The window as a share of the instants, and the last ε. Channels are tried loosely and tightly tied. Measured."""
BLEND_POWER = 2
"""Of the inverse variances that weigh rival fills. It is above 1 since their errors go together. Measured."""
PLANE_WINDOW, PLANE_SMOOTHINGS = 10, (0.003, 0.03)
"""The side of the window on a plane, and the last ε for a clean and for a noisy one. Measured."""
SHORT_PLANE, COMPLETED_PLANE, ESPRIT_WINDOW = 200, 16_384, 12
"""The most samples for the two-sided and the one-sided start on a plane, and the side of the latter's window."""

# Lines against spectrum, and the width of the band.
LOOSE_LINES = 0.15
"""The lines' variance over the noise's, below which no spectrum predicts a white residual's record better."""
CLEAR_GAIN, FEW_FOR_SPECTRUM, FEW_GAPS = 1.25, 32, 8
"""The likelier model is overruled only by this factor in variance, plus so many over the number of samples or gaps."""
HUMP_CAUTION = 5
"""The factor in variance by which lines and a colour must beat the spectrum, if it may have humps. Measured."""
TOWERING = 0.005
"""Of the spread. Lines that leave less are sharper than the spectrum's grid."""
HELD_SHARE, HELD_ANYWHERE, HELD_ZONES = 0.12, 8192, 5
"""Of the kept samples, little enough to leave the task alike; in a record with more, only in a few zones."""
USUAL_WIDENING, USUAL_WIDENING_GAPS, INDEPENDENT_ERRORS = 2.2, 4, 24
"""A fitted spectrum understates its variance by about this factor, on measured and simulated records alike.

That counts as so many held-out gaps, and a gap counts once more for every so many samples in it.
"""
TRIMMED, OUTLIER_DEVIATIONS = 0.12, 5.0
"""The share left out while outliers may hide each other, and the distance at which chance gives none."""

# The verdict.
FEWEST_SAMPLES = 6
"""One line on an offset, and two values to check it."""
SIGNAL_LIMIT, FILL_LIMIT = 0.075, 0.2
"""Expected errors, over the spread, at which a draw rarely passes 10% overall, or a half in the gaps."""
WILD_SWING = 4
"""Times the largest kept swing. Only lines that cancel on the kept samples go further between them."""
CANCELLATION = 10
"""The lines' squared amplitudes over the largest swing's square. Lines that do not cancel give at most about 1."""
MOSTLY = 2 / 3
"""If more samples are equal, many sums of lines fit them exactly. A square wave stays below."""
