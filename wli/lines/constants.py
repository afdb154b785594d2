"""The constants that steer `recover`, with their reasons. Tolerances of plain numerical work stay beside it.

"Measured" values were the best of a few on the benchmarks' tuning seeds and windows.
"""

# What counts as a line.
FALSE_ALARM = 0.01
"""A line, a trend term or damping is admitted by chance about once in 100 records."""
CHANGE_OF_KIND = 1.5
"""The extra log odds that the first line, a trend or damping must gain.

A false one misleads more than one more line.
"""
STATED_NOISE_SLACK = 1.5
"""A stated noise level is set aside if the residual is this many times larger, as it would admit
any number of lines.
"""
DISTINCT, DISTINCT_DECAYS = 4, 15
"""A line is distinct if it gains this many times the least detectable amount; the second figure is for decays.

At 2, pursuit stops early among many lines. The weakest decays of measured records gain less than 15.
"""
SURE_ODDS = 3
"""A fit may be chance if its log odds against the stronger half of its own lines are below this."""
CONVINCING_ODDS = 15
"""Above these log odds, no costlier start has been seen to find a better fit."""
MOST_LINES = 100
"""The limit on lines, unless the user asks for more. The cost of a refit grows as its square."""
USUAL_TERMS, MOST_TERMS = 10, 24
"""The usual and the greatest number of trend terms. More than usual need a trend that is most of the misfit."""
FASTEST_DECAY = 2.0
"""The largest damping per sample. A line that decays faster is only a spike on the first sample."""
LARGEST_GROWTH = 12.0
"""The logarithm of the factor by which a line may grow over the observed span."""
ALIAS_CORRELATION = 0.5
"""Sidelobes of the mask above this are checked as aliases. Pursuit does not mistake lower ones for the line."""

# The colour of the noise.
SECTION_PRICE = 3.0
"""The log odds that a section of the colour must gain. A low price keeps faint colour from passing for a line."""
MOST_SECTIONS, COLOUR_ROUNDS = 3, 3
"""Three sections follow 1/f over four decades. Lines and colour are refitted by turns, and settle in three."""
TRENDLESS_MEMORIES = 8
"""With no trend, a section must forget so many times within the record. With fewer, it can imitate a constant."""
MIMICKED_COLOUR_ODDS = 30
"""The log odds of colour that many lines, not yet fitted, can give a small record.

`benchmarks.recover_accuracy` shows the effect.
"""
FEWEST_FOR_COLOUR = 16
"""With fewer samples than this in a channel, a colour cannot be told from a line."""

# Peaks of noise that are too narrow for the colour.
COLOUR_ALARM = 1e-3
"""The false-alarm rate of the test for a white residual. It is low because a false alarm stops the denoising."""
ROUGH_BACKGROUND = 1.5
"""A noise level read from 32 bins is itself noisy, so an F test asks this much more of a line than χ² does."""
FEWEST_IN_RIDGE, ABOVE_RIDGE = 6, 4
"""On a plane, so many lines that share a frequency are a ridge of noise, and a true one must stand above them.

Noise gives only one line in 65,000 four times their median amplitude.
"""
MERGING_LOSS = 2
"""Two overlapping lines are both kept if merging them would raise the noise level by this factor."""
COLOURED_DAMPING = 4
"""The standard deviations by which a damping must differ from 0, judged by the noise beside the lines."""
LIKE_STRENGTH = 0.4
"""One line with a changing amplitude is fitted as two overlapping ones whose amplitudes have at least this ratio."""

# The search: what it can afford.
SEARCH_SAMPLES = 10_000
"""The most samples that the search sees. They are enough to place every line that the last refit can sharpen."""
FIT_ENTRIES, COLOURED_FIT_ENTRIES = 3_000_000, 400_000
"""The most lines × samples in the last refit, which bounds its memory. In coloured noise more samples add little."""
FEW_SAMPLES, MANY_SAMPLES = 100, 400
"""With few samples, peaks are taken one at a time. With many, a line stands out before the others are fitted."""
MANY_LINES = 10
"""Past so many lines, the weaker ones are often peaks of coloured noise, which cost too much to fit and discard."""
SHORT_SPAN, COMPLETED_SPAN = 160, 2048
"""The longest spans for a start from as many lines as the samples allow, and for any start from a completion."""
WHOLE_SVD = 130
"""With a longer side than this, the rounds of a completion follow only the leading singular values."""
LEAST_SMOOTHING = 1e-4
"""The last ε, over the largest singular value. A completion need only be close enough for a refit to finish it."""
SMALL_EQUATIONS, SMALL_SPAN = 200, 256
"""The largest record for the sampler. Beyond it, lines are far enough apart to be weighed one by one."""

# The sampler.
CHAINS = 12
"""The chains that run at once. With fewer, NumPy's overhead takes the time. With more, each gets too few sweeps."""
MOST_SLOTS = 32
"""The most lines in a chain. Chains with more do not settle in the time allowed."""
SEARCH_GRID, POSTERIOR_GRID = 6, 10
"""The frequencies in each Fourier bin. A search refits its draws, so its grid can be coarser."""
SEARCH_RATIOS = 2, 4, 8, 16
"""The ratios of a line's power to the noise's through which the search cycles, as in annealing.

Low ones let a chain leave a false optimum, and high ones sharpen the next. No single ratio finds as many.
`benchmarks.recover_accuracy` shows the effect.
"""
SEARCH_WORK, SEARCH_SWEEPS, POSTERIOR_WORK, POSTERIOR_SWEEPS = 7e5, 60, 3.5e5, 16
"""The limits on work and sweeps, for the search and the posterior. Pure noise uses them up in under a second."""
RATIO_RANGE = 0.1, 300
"""The range of a line's power over the noise's. Below it lines look like noise, and above it the grid is too coarse."""
ONE_MORE_LINE = 1.1
"""The prior odds of one more line. At 1, short chains stay too near the empty model when lines are many.

`benchmarks.recover_accuracy` shows the effect.
"""
LOOSE_STEPS, NEAR_BINS = 0.4, 1.7
"""A line is sampled if its frequency's deviation is so many grid steps, and no sharper line is within so many bins."""
NEGLIGIBLE = 0.05
"""Doubtful lines that add less than this share of the signal's variance are left out, to match the table."""
PAIR_ALARM = 0.05
"""A line's error bar allows for a second line hidden in it, if the evidence for one is significant at this level."""

# The spectrum.
ENVELOPE_CHANCE = 0.03
"""The variance of the log power along a window that is put down to chance. More flattens a decay.

`benchmarks.recover_measured` shows the effect.
"""
TAPER_SHAPE, HIGHEST_ORDER, ORDER_PRICE = 5, 0.25, 4
"""For the autoregression: Kaiser's β, the highest order as a share of the samples, and the penalty for each order.

The penalty is twice Akaike's, since a taper halves the effective number of samples.
"""
MOST_REFILLS, SETTLED_REFILL = 8, 0.1
"""Refills stop once they move the holes by less than this share of their variance."""
WHOLE_KEPT, WINDOW_KEPT, WINDOW_HOLES = 1200, 220, 400
"""The most unknowns in one system, whose time grows as their cube: for a whole record, and for one window of it."""
FEW_HOLES = 0.3
"""The largest share of holes for the autoregression. With more, it would mostly learn from its own guesses."""
CONTEXT = LONGEST_GAP = 4096
"""The samples used on each side of a gap. More did not help on sound, and a longer gap is out of their reach."""

# Samples on no grid.
BEYOND_NYQUIST, LONGEST_CLOCK = 5, 2**19
"""Random times are searched to so many times half their usual rate, and for at most half of so many cycles.

Such times show lines far above the Nyquist frequency. The second limit bounds the memory.
"""
BEYOND_RHYTHM = 50
"""Nightly times are searched to 25 cycles a day, which takes in most pulsating stars."""
REGULAR_CORRELATIONS = 0.9, 0.995
"""Times that repeat more closely, at the usual step or a shorter one, are a clock that jitters. Lines above
half its rate are not sought."""

# Channels and planes.
FIRST_LINES, SETTLED_LEVELS, LEVELLING_ROUNDS = 4, 0.3, 3
"""The channels' noise levels are first read after so many lines, and then again for a few rounds.

They have settled when their logarithms change by less than the second figure, which moves no line.
"""
FEWEST_FOR_LEVEL, FEWEST_FOR_OWN_LINE = 4, 30
"""The spare values that a channel needs to have its own noise level, and to have a line that no other shows."""
CROSS_SHARE = 0.6
"""With more of a plane's samples on one row and one column, the pairing of its frequencies is in doubt."""
CLEANEST = 1e-6
"""The least ratio between two channels' signal-to-noise ratios. Beyond it, the noisier would be lost in rounding."""
SEARCH_SAMPLES_EACH = 400
"""The search sees at least this many samples of each channel, so that each can still hold the most lines."""
JOINT_CHANNELS, JOINT_STRETCH, TILE = 8, 4096, 128
"""The channels and instants of one joint fill, and the side of one on a plane. They bound its memory."""
PLANE_WINDOW = 50
"""The `length` of the window on a plane, which is 10 × 10. It fills better than the programme's usual 7 × 7.

`benchmarks.recover_arrays` shows the effect.
"""
BLEND_POWER = 2
"""Rival fills are weighted by this power of their inverse variance. It is above 1, as their errors agree."""
SHORT_PLANE, COMPLETED_PLANE = 200, 16_384
"""What `SHORT_SPAN` and `COMPLETED_SPAN` are on a line, in samples of a plane."""

# Lines against spectrum, and the width of the band.
LOOSE_LINES = 0.15
"""If the residual is white and the lines' variance is under this share of the noise's, no spectrum predicts better."""
CLEAR_GAIN, FEW_FOR_SPECTRUM = 1.25, 32
"""To overrule the likelier model, the other must have a variance that is smaller by a clear factor.

That factor is the first figure, plus the second over the number of samples.
"""
PEAK_CAUTION = 5
"""The factor in variance by which lines and a colour must beat the spectrum, if it may have peaks.

`benchmarks.recover_colour` shows the effect.
"""
USUAL_WIDENING, USUAL_WIDENING_GAPS, INDEPENDENT_ERRORS = 2.2, 4, 24
"""A fitted spectrum understates its variance by about the first figure, on measured and simulated records alike.

This prior weighs as much as the second figure's number of held-out gaps. A long gap counts once more each time that it
holds the third figure's number of samples.
"""
OUTLIER_DEVIATIONS = 5.0
"""The standard deviations by which an outlier misses the lines."""

# The verdict.
FEWEST_SAMPLES = 6
"""One line on an offset, and two values to check it."""
SIGNAL_LIMIT, FILL_LIMIT = 0.075, 0.2
"""The largest expected errors of the signal and of the fill, as shares of the record's spread.

Below them, the true error rarely passes 10% overall, or a half in the gaps.
"""
FAR_DEVIATIONS, MANY_FAR = 4.0, 0.03
"""A fit still holds outliers if over this share of its samples miss by so many deviations of their neighbours.

In Gaussian noise one sample in several thousand does.
"""
FEWEST_CYCLES, LEFT_BY_CLEAR_LINE = 1.4, 0.15
"""The trend holds a clear line if one of over so many cycles leaves less than this share of it.

A cubic trend looks like a line of a little over one cycle.
"""
WILD_SWING = 4
"""A fill is wild past this many times the largest kept swing. Only lines that cancel on the samples go so far."""
CANCELLATION = 10
"""Lines cancel if their squared amplitudes add up to this many times the largest swing's square.

Others give about 1.
"""
MOSTLY = 2 / 3
"""If a larger share of the samples are equal, many sums of lines fit them exactly. A square wave stays below it."""
SLOWEST_CLEAR, COMB_STEP = 1.6, 2.2
"""In cycles over the record: a slower line with another this close above it may be a smooth trend.

Steps, bumps and bends were fitted as combs that start below 1.5 cycles, with teeth 1.1 to 1.9 cycles apart.
"""
