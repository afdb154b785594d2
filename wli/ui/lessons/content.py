"""The lessons' words. Every number that is a result comes from the scene, never from the text."""

from collections.abc import Callable
from typing import Any, NamedTuple

from wli.scenario import lessons as scenes
from wli.scenario.lessons import Scene
from wli.scenario.verdict import percent
from wli.ui.charts import Chart
from wli.ui.lessons import figures

Facts = dict[str, Any]


class Knob(NamedTuple):
    label: str
    low: Any
    high: Any
    start: Any
    step: Any
    help: str


class Lesson(NamedTuple):
    title: str
    idea: str
    equation: str
    knobs: tuple[Knob, ...]
    scene: Callable[..., Scene]
    charts: Callable[[Scene], list[Chart]]
    reading: Callable[[Facts], str]
    """What the figure shows at the knobs' present values."""
    question: str
    choices: tuple[str, ...]
    right: int
    probe: tuple[Any, ...]
    """The knobs' values that the question is about."""
    answer: Callable[[Facts, Facts], str]
    """From the facts at the start and at the probe."""


def _degrees(angles: Any) -> str:
    return " and ".join(f"{angle:.2f}°" for angle in angles) or "nothing"


LESSONS = {
    "fourier": Lesson(
        "Why the FFT fails on gaps",
        "Putting zeros in the holes multiplies the record by the mask. Every tone is then smeared by the mask's "
        "own spectrum.",
        r"\widehat{m \cdot y} = \hat m * \hat y",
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
        "Shifting a tone only multiplies it by a constant. So every column of its Hankel matrix is a multiple of "
        "the first.",
        r"y_n = \sum_{k=1}^{K} b_k z_k^n \quad\Longrightarrow\quad \mathcal{H}(y)_{ij} = y_{i+j} = \sum_{k=1}^{K} "
        r"b_k\, z_k^{i}\, z_k^{j}",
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
        "The fill of lowest rank is hard to find. The sum of the singular values is convex, and has its sharp "
        "corners where the rank is low.",
        r"\min_g\ \lVert \mathcal{L}(g) \rVert_* = \sum_i \sigma_i \quad\text{such that}\quad g_n = y_n \ "
        r"\text{for } n \in \Omega",
        (
            Knob("Fill", 0.0, 2.0, 0.0, 0.05, "0 leaves zeros in the holes, 1 is the truth, and 2 overshoots."),
            Knob("Tones K", 1, 14, 3, 1, "With too many, the lowest point leaves the truth."),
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
        "A sample's score says how much of its stripe in the matrix lies in the signal's own subspaces. A high "
        "score is hard to infer from the rest.",
        r"\mu_n = \frac{N}{K}\max\big\{\lVert U^H A_n\rVert_F^2,\ \lVert A_n V\rVert_F^2\big\}",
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
            "That is why NMR schedules sample densely at the start."
        ),
    ),
    "weights": Lesson(
        "What weights do",
        "The mask is given, so we cannot move samples to where the scores are high. Weights move the scores to "
        "where the samples are.",
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\text{with } W \text{ chosen to lower } "
        r"\sum_{n \notin \Omega} \tilde\mu_n",
        (Knob("Strength", 0.0, 2.0, 0.0, 0.1, "0 is uniform weights; 1 is the mask design as tuned."),),
        scenes.weights,
        figures.weights,
        lambda f: (
            f"The missing samples' scores sum to **{f['weighted_sum']:.1f}**, and the error is "
            f"**{percent(f['error'])}**."
        ),
        "At strength 1, the better observed rows count for more. What happens to the scores of the missing samples?",
        ("Their sum rises", "Nothing: the signal is the same", "Their sum falls"),
        2,
        (1.0,),
        lambda start, probe: (
            f"The sum falls from {probe['plain_sum']:.1f} to {probe['weighted_sum']:.1f}, and the error from "
            f"{percent(probe['uniform_error'])} to {percent(probe['error'])}. This draw was chosen at the edge, "
            "where a small "
            "gain tips it: open it in the workbench and run it 100 times."
        ),
    ),
    "adaptive": Lesson(
        "Adaptive weights",
        "Full matrices can do more: make the directions that the estimate already uses cheap, and all others dear. "
        "Then estimate again.",
        r"W_L = U\,\mathrm{diag}\big((\sigma_i^2 + \varepsilon^2)^{-1/4}\big)\,U^H, \qquad \varepsilon \searrow 0",
        (Knob("Round", 0, 30, 0, 1, "Round 0 has zeros in the holes. The rounds stop once ε reaches its floor."),),
        scenes.adaptive,
        figures.adaptive,
        lambda f: (
            f"After round {f['number']}, **{f['above_smoothing']}** singular values stand above ε and the error is "
            f"**{percent(f['error'])}**."
        ),
        "Nobody tells the method how many tones there are. How many singular values stand above ε at the end?",
        ("One: the strongest takes all", "As many as there are tones", "All 30"),
        1,
        (30,),
        lambda start, probe: (
            f"{probe['above_smoothing']} remain, for {probe['count']} tones, and the error has fallen from "
            f"{percent(start['error'])} to {percent(probe['error'])}. As ε falls it lets the tones in, strongest first."
        ),
    ),
    "close-tones": Lesson(
        "Double Hankel and close tones",
        "An undamped tone, read backwards and conjugated, is the same tone. Double Hankel sets that second view "
        "beside the first.",
        r"\big[\ y_{i+j}\ \big|\ \overline{y_{N-1-i-j}}\ \big] \quad\text{has rank } K \text{ only if every } "
        r"|z_k| = 1",
        (
            Knob(
                "Separation (FFT bins)",
                0.1,
                2.0,
                2.0,
                0.1,
                "The tones are a quarter turn apart in the middle of the record.",
            ),
        ),
        scenes.close_tones,
        figures.close_tones,
        lambda f: (
            f"σ₂/σ₁ is **{f['hankel_ratio']:.2g}** for Hankel and **{f['double_ratio']:.2g}** for double Hankel. "
            f"The errors are {percent(f['hankel_error'])} and {percent(f['double_error'])}."
        ),
        "At 0.3 of a bin the FFT shows one peak. Which lifting shows the second tone more strongly?",
        ("Hankel", "Double Hankel", "Neither: the samples are the same"),
        1,
        (0.3,),
        lambda start, probe: (
            f"Double Hankel's σ₂/σ₁ is {probe['double_ratio'] / probe['hankel_ratio']:.1f} times Hankel's. The "
            "backward "
            "view mixes the tones with opposite phases, which parts them unless they are in phase at the middle."
        ),
    ),
    "noise": Lesson(
        "Noise",
        "Noise lifts the zero singular values to a floor, so the programme is allowed to miss the samples by as "
        "much as the noise does.",
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\text{such that}\quad \lVert g_\Omega - \tilde "
        r"y_\Omega \rVert_2 \le \sqrt{M}\,\eta",
        (Knob("SNR (dB)", 0.0, 60.0, 20.0, 5.0, "Signal power over noise power."),),
        scenes.noise,
        figures.noise,
        lambda f: (
            f"The error is **{percent(f['error'])}** with adaptive weights, and {percent(f['uniform_error'])} with "
            "uniform ones."
        ),
        "From 20 dB to 40 dB the noise amplitude falls tenfold. What does the error do?",
        ("It hardly changes", "It falls about tenfold", "It vanishes"),
        1,
        (40.0,),
        lambda start, probe: (
            f"It falls {start['error'] / probe['error']:.1f} times, from {percent(start['error'])} to "
            f"{percent(probe['error'])}. "
            "The error follows η, as Theorem 2's far looser bound does."
        ),
    ),
    "antenna": Lesson(
        "A sparse antenna array",
        "A plane wave is a tone along a line of sensors, and a sensor left out is a missing sample. Completion "
        "builds the full array from a sparse one.",
        r"y_n = \sum_k b_k\, e^{\,i \pi n \sin\theta_k} \quad\text{for sensors half a wavelength apart}",
        (Knob("Angle between the sources (degrees)", 0.5, 15.0, 12.0, 0.5, "The first source is at 10°."),),
        scenes.antenna,
        figures.antenna,
        lambda f: (
            f"From {f['sensors']} sensors on 59 positions, the sources at {_degrees(f['angles'])} are found at "
            f"**{_degrees(f['found'])}**."
        ),
        "Move the sources to 1° apart, inside the beam of even the full array. How many does completion find, "
        "without noise?",
        ("One, between them", "Both", "Many false ones"),
        1,
        (1.0,),
        lambda start, probe: (
            f"It finds {_degrees(probe['found'])}, though the full array's beam is {probe['beam']:.1f}° wide. "
            "The limit is noise, not the beam."
        ),
    ),
}
