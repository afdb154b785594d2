"""Lessons on completion: from the FFT to the solver."""

from wli.scenario.effects import error_words
from wli.scenario.lessons import on_completion as scenes
from wli.signals import SUCCESS_ERROR
from wli.ui.lessons.figures import on_completion as figures
from wli.ui.lessons.lesson import Control, Facts, Lesson


def _false_peaks(facts: Facts) -> str:
    if facts["false_peak"] < 1e-9:
        return f"With no sample missing there is **no false peak**. The weak tone stands at {facts['weak']:.2f}."
    return f"The highest false peak is **{facts['false_peak']:.2f}**, and the weak tone stands at {facts['weak']:.2f}."


def _stripe(facts: Facts) -> str:
    entries = f"**{facts['entries']}** {'entry' if facts['entries'] == 1 else 'entries'}"
    what = f"fills {entries}" if facts["is_kept"] else f"is missing, and leaves {entries} grey"
    return f"Sample {facts['sample']}, outlined in both charts, {what}."


def _norms(facts: Facts) -> str:
    yours = f"Your fill has nuclear norm **{facts['norm']:.1f}** and rank **{facts['rank']}**."
    if facts["solver_error"] <= SUCCESS_ERROR:
        return f"{yours} The least of all is the truth's, {facts['true_norm']:.1f}, and the solver finds it."
    return (
        f"{yours} The solver finds a fill **{facts['true_norm'] - facts['solver_norm']:.2g} below** the truth's "
        f"{facts['true_norm']:.1f}, and so misses the record by {error_words(facts['solver_error'])}."
    )


LESSONS = {
    "fourier": Lesson(
        "Why the FFT fails on gaps",
        (
            "A *tone* is one complex sinusoid. This record is three tones, two strong and one weak, at 59 "
            "instants. With every sample in hand, its DFT shows three peaks and nothing else.",
            "Now some samples go missing. The FFT needs a number at every instant, so the usual remedy is to put "
            "zeros in the *holes*. That multiplies the record by a *mask* of ones and zeros, and so replaces each "
            "peak by a copy of the mask's own spectrum.",
            "Drag the slider to the left. A cross marks the true value of a missing sample, which no method sees.",
        ),
        r"\widehat{m \cdot y} = \tfrac1N\, \hat m * \hat y",
        "$y$ is the whole record of $N$ samples, $m$ the mask, a hat the DFT, and $*$ circular convolution. The "
        "charts divide each DFT by $M$, the number of samples kept.",
        (Control("Samples kept M", 8, 59, 59, 1, "Of 59, at random."),),
        scenes.fourier,
        figures.fourier,
        ("0", "0", "1", "1", "2", "2", "2"),
        _false_peaks,
        "With 20 samples kept and no noise at all, does the weak tone still stand above the false peaks?",
        ("Yes: there is no noise", "No: the holes act like noise"),
        1,
        (20,),
        lambda start, probe: (
            f"False peaks reach {probe['false_peak']:.2f}, and the weak tone has only {probe['weak']:.2f}. The "
            "false peaks are the strong tones, leaking through the mask. We need a better fill than zeros."
        ),
    ),
    "lifting": Lesson(
        "From a record to a matrix",
        (
            "To fill the holes well, we need something that a mixture of tones has and other records lack. It shows "
            "once the record is written into a matrix.",
            "Row 0 holds samples 0 to 29, row 1 holds samples 1 to 30, and so on. This is the record's *Hankel "
            "matrix*, and making it is called *lifting*. Each sample is copied along one slanting *stripe*.",
            "Press play, and watch the matrix being written. The colour of an entry is its real part.",
        ),
        r"\mathcal{L}(y)_{ij} = y_{i+j}",
        r"$y_n$ is sample $n$ of the record. $\mathcal{L}(y)$ is the lifted matrix, and $\mathcal{L}(y)_{ij}$ its "
        "entry in row $i$ and column $j$.",
        (
            Control("Samples written", 1, 59, 8, 1, "How much of the record has been copied.", plays=True),
            Control("Samples kept M", 8, 59, 59, 1, "Of 59, at random."),
        ),
        scenes.lifting,
        figures.lifting,
        ("0", "1", "1"),
        _stripe,
        "Keep only 30 samples, and write the whole record. Where are the holes in the matrix?",
        ("Scattered all over it", "In whole rows", "In whole stripes"),
        2,
        (59, 30),
        lambda start, probe: (
            f"The {probe['missing']} missing samples leave {probe['holes']} entries grey, always a whole stripe at a "
            "time. So filling the record is the same task as *completing* this matrix."
        ),
    ),
    "low-rank": Lesson(
        "Why a mixture lifts to low rank",
        (
            "Starting a tone one sample later only multiplies it by a constant. So in the matrix of one tone, every "
            "column is a multiple of the first, and the rank is 1. The multiple is complex, so the real part, which "
            "the pictures show, seems to shift.",
            "Lifting is linear, so the matrix of a mixture is the sum of its tones' matrices. The small pictures "
            "add up to the large one.",
            "The rank is the number of singular values that are not zero. A record of arbitrary numbers would have "
            "all 30.",
        ),
        r"{y_n = \sum_{k=1}^{K} b_k z_k^n,} \qquad\allowbreak "
        r"{\mathcal{L}(y)_{ij} = \sum_{k=1}^{K} b_k\, z_k^{\,i}\, z_k^{\,j}}",
        "$K$ is the number of tones. Tone $k$ starts at $b_k$ and is multiplied by $z_k$ at each step. If "
        "$|z_k| < 1$ it decays, at the rate that we call *damping*. Each term of the matrix is a column times a row.",
        (
            Control("Tones K", 1, 12, 3, 1, "Each step adds one tone.", plays=True),
            Control("Damping", 0.0, 0.1, 0.0, 0.01, "Decay per sample."),
        ),
        scenes.low_rank,
        figures.low_rank,
        ("0 0", "0 0", "1 2", "1 2", "1 2", "3 3", "3 3"),
        lambda f: f"With K = {f['count']}, the 30 × 30 matrix has rank **{f['rank']}**.",
        "What is the rank for 5 tones with a damping of 0.05?",
        ("5", "10", "30: decay spoils it"),
        0,
        (5, 0.05),
        lambda start, probe: (
            f"The rank is {probe['rank']}. A decay only makes |z| less than 1, and a shift still multiplies by z."
        ),
    ),
    "nuclear-norm": Lesson(
        "Completion by the nuclear norm",
        (
            "A wrong value in a hole raises the rank, so we want the fill of lowest rank. But rank jumps in steps, "
            "and gives a search no slope to follow.",
            "The *nuclear norm*, the sum of the singular values, stands in for it. It is convex, a bowl with one "
            "bottom, and it has sharp corners where the rank is low. The search for its least value is called *the "
            "programme*, and a *solver* carries it out.",
            "Here 29 of 59 samples are missing. The first slider fills them with a multiple of their true values. "
            "Move it through 1, and watch the small singular values. A fill's *error* is its distance from the "
            "truth, as a share of the truth's size. Under 0.1%, the record counts as *recovered*.",
        ),
        r"\min_g\ \lVert \mathcal{L}(g) \rVert_* \quad\allowbreak "
        r"{\text{with}\quad g_n = y_n \ \text{for } n \in \Omega}",
        r"$g$ is a candidate record and $\mathcal{L}(g)$ its lifted matrix. $\lVert\cdot\rVert_*$ is the sum of the "
        r"singular values $\sigma_i$. $\Omega$ is the set of kept positions.",
        (
            Control("Fill", 0.0, 2.0, 0.0, 0.05, "0 leaves zeros in the holes, 1 is the truth, and 2 overshoots."),
            Control("Tones K", 1, 14, 3, 1, "Random frequencies, seen at 30 of 59 samples."),
        ),
        scenes.nuclear_norm,
        figures.nuclear_norm,
        ("0 1", "2 2"),
        _norms,
        "The solver does not know the truth. It tries all fills, not only yours. With 14 tones in place of 3, does "
        "it still find the truth?",
        ("Yes: the problem is convex", "No: some other fill has a smaller norm"),
        1,
        (1.0, 14),
        lambda start, probe: (
            f"It finds a norm of {probe['solver_norm']:.0f}, below the truth's {probe['true_norm']:.0f}, and its "
            f"error is {error_words(probe['solver_error'])}. Convexity finds the lowest point. With too many tones "
            "for the samples, that point is not the truth."
        ),
    ),
    "completion": Lesson(
        "Watch the holes fill",
        (
            "How does a solver find the lowest nuclear norm? It starts with zeros in the holes. Those break the "
            "pattern of the three tones, so none of the singular values is small.",
            "Each step takes an SVD, and lowers every singular value by the same amount, so that the small ones "
            "vanish. Then it returns to a Hankel matrix that agrees with the kept samples. That correction is "
            "remembered, and added in at the next step.",
            "Press play, or drag through the steps. The other pages reach the same answer by a quicker method.",
        ),
        r"U \Sigma V^H \ \longrightarrow\ U \max(\Sigma - \tau,\ 0)\, V^H",
        r"$U \Sigma V^H$ is the SVD of the present matrix, and $^H$ the conjugate transpose. $\tau$ is the amount "
        "by which the singular values are lowered.",
        (
            Control("Step", 0, scenes.STEPS, 0, 1, "Step 0 has zeros in the holes.", plays=True),
            Control("Samples kept M", 20, 40, 30, 1, "Of 59, at random. With fewer, the solver needs more steps."),
        ),
        scenes.completion,
        figures.completion,
        ("0 1", "2 3"),
        lambda f: (
            f"At step {f['step']} the three largest singular values sum to **{f['leading']:.1f}** and the other 27 "
            f"to **{f['others']:.1f}**. The error is {error_words(f['error'])}."
        ),
        "The sum of all the singular values has to fall. What do the three largest do?",
        ("They fall with the rest", "They stay as they are", "They rise"),
        2,
        (scenes.STEPS, 30),
        lambda start, probe: (
            f"They rise from {start['leading']:.0f} to {probe['leading']:.0f}, while the others fall from "
            f"{start['others']:.0f} to {probe['others']:.0f}. The zeros had taken half of each tone away, and the "
            "fill gives it back."
        ),
    ),
}
