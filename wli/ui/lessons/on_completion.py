"""Lessons on completion: from the FFT to leverage."""

from wli.scenario import lessons as scenes
from wli.scenario.grading import percent
from wli.ui.lessons import figures
from wli.ui.lessons.lesson import Knob, Lesson

LESSONS = {
    "fourier": Lesson(
        "Why the FFT fails on gaps",
        (
            "A *tone* is one complex sinusoid. This record is three tones, two strong and one weak, at 59 "
            "instants. With every sample in hand, its DFT shows a peak at each.",
            "Now some samples go missing. The FFT needs a number at every instant, so the usual remedy is to put "
            "zeros in the holes. That is the same as multiplying the record by a *mask* of ones and zeros.",
            "Drag the slider to the left, and watch the floor between the peaks.",
        ),
        r"\widehat{m \cdot y} = \hat m * \hat y",
        "$y$ is the whole record, $m$ the mask, a hat the DFT, and $*$ circular convolution. $M$ counts the "
        "samples kept.",
        (Knob("Samples kept M", 8, 59, 59, 1, "Of 59, at random."),),
        scenes.fourier,
        figures.fourier,
        lambda f: f"The highest false peak is **{f['false_peak']:.2f}**, and the weakest true tone is {f['weak']:.2f}.",
        "With 20 samples kept and no noise at all, does the weakest tone still stand above the false peaks?",
        ("Yes: there is no noise", "No: the holes act like noise"),
        1,
        (20,),
        lambda start, probe: (
            f"False peaks rise from {start['false_peak']:.2f} to {probe['false_peak']:.2f}, above the tone's "
            f"{probe['weak']:.2f}. They are the strong tones, leaking through the mask."
        ),
    ),
    "low-rank": Lesson(
        "Why a mixture lifts to low rank",
        (
            "To fill holes we need something that a mixture of tones has and other records lack. Write the record "
            "into a matrix: row 0 starts at sample 0, row 1 at sample 1, and so on. This is its *Hankel matrix*, "
            "and making it is called *lifting*.",
            "The *rank* of a matrix is the number of independent columns. Its *singular values* measure how strong "
            "each independent part is, so the rank is the number of them that are not zero.",
            "Starting a tone one sample later only multiplies it by a constant. So with one tone, every column is "
            "a multiple of the first.",
        ),
        r"y_n = \sum_{k=1}^{K} b_k z_k^n, \qquad \mathcal{H}(y)_{ij} = y_{i+j}",
        "$y_n$ is sample $n$ and $K$ the number of tones. Tone $k$ starts at $b_k$ and is multiplied by $z_k$ at "
        r"each step; $|z_k| < 1$ is a decay. $\mathcal{H}(y)_{ij}$ is the entry in row $i$, column $j$.",
        (
            Knob("Tones K", 1, 12, 1, 1, "Random frequencies."),
            Knob("Damping", 0.0, 0.1, 0.0, 0.01, "Decay per sample."),
        ),
        scenes.low_rank,
        figures.low_rank,
        lambda f: f"With K = {f['count']}, the 30 × 30 matrix has rank **{f['rank']}**.",
        "What is the rank for 5 tones that decay at 0.05 a sample?",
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
            "A few tones give a matrix of low rank, and a wrong value in a hole raises that rank. So we want the "
            "fill of lowest rank. But rank jumps in steps, and gives a search no slope to follow.",
            "The *nuclear norm*, the sum of the singular values, stands in for it. It is convex, a bowl with one "
            "bottom, and it has sharp corners where the rank is low.",
            "The search for its least value is called *the programme*, and the value its *objective*. A fill's "
            "*error* is its distance from the truth, as a share of the truth's size.",
            "The first slider fills the holes with a multiple of their true values. Move it through 1 and watch "
            "the small singular values.",
        ),
        r"\min_g\ \lVert \mathcal{L}(g) \rVert_* \quad\text{with}\quad g_n = y_n \ \text{for } n \in \Omega",
        r"$g$ is a candidate record and $\mathcal{L}(g)$ its lifted matrix. $\lVert\cdot\rVert_*$ is the sum of the "
        r"singular values $\sigma_i$. $\Omega$ is the set of kept positions, and $y_n$ the sample at $n$.",
        (
            Knob("Fill", 0.0, 2.0, 0.0, 0.05, "0 leaves zeros in the holes, 1 is the truth, and 2 overshoots."),
            Knob("Tones K", 1, 14, 3, 1, "Random frequencies, seen at 30 of 59 samples."),
        ),
        scenes.nuclear_norm,
        figures.nuclear_norm,
        lambda f: (
            f"Your fill has nuclear norm **{f['norm']:.0f}** and rank **{f['rank']}**. Along this line the least "
            f"is at {f['lowest_at']:g}."
        ),
        "The solver never sees this line, which leads to the truth. With 14 tones in place of 3, does it still "
        "find the truth?",
        ("Yes: the problem is convex", "No: some other fill has a smaller norm"),
        1,
        (1.0, 14),
        lambda start, probe: (
            f"Its error goes from {percent(start['solver_error'])} to {percent(probe['solver_error'])}. Convexity "
            "finds the lowest point, and with too many tones for the samples the lowest point is not the truth."
        ),
    ),
    "leverage": Lesson(
        "Leverage: which samples matter",
        (
            "A sample stands in many entries of the Hankel matrix, along one stripe. Losing it blanks the whole "
            "stripe.",
            "The true matrix is built from a few patterns down its columns, and a few along its rows. A sample's "
            "*leverage score* says how much of its stripe lies in those patterns. A sample of high score carries "
            "information that the others do not, so it is hard to infer.",
            "For steady tones all scores are much alike. The slider makes the tones die away.",
        ),
        r"\mu_n = \frac{N}{K}\max\big\{\lVert U^H A_n\rVert_F^2,\ \lVert A_n V\rVert_F^2\big\}",
        r"$\mu_n$ is the score of sample $n$, out of $N$, for $K$ tones. "
        r"$A_n$ has equal entries on its stripe, whose squares sum to 1, and zeros elsewhere. "
        r"The columns of $U$ "
        r"and $V$ are the patterns, $^H$ is the conjugate transpose, and $\lVert\cdot\rVert_F^2$ the sum of squared "
        "magnitudes.",
        (Knob("Damping", 0.0, 0.2, 0.0, 0.01, "Decay per sample, of both tones."),),
        scenes.leverage,
        figures.leverage,
        lambda f: f"The first sample scores **{f['first']:.3g}** and the last **{f['last']:.3g}**.",
        "When the tones decay at 0.1 a sample, where are the highest scores?",
        ("At the start", "In the middle", "At the end, where the signal is faint"),
        0,
        (0.1,),
        lambda start, probe: (
            f"The highest is at sample {probe['highest_at']}, {probe['first'] / probe['last']:.0f} times the last "
            "one's. "
            "That is why magnetic resonance scans sample densely at the start."
        ),
    ),
}
