"""Lessons on practice: close tones, noise and antennas."""

from typing import Any

from wli.scenario import lessons as scenes
from wli.scenario.grading import percent
from wli.ui.lessons import figures
from wli.ui.lessons.lesson import Knob, Lesson


def _degrees(angles: Any) -> str:
    return " and ".join(f"{angle:.2f}°" for angle in angles) or "nothing"


LESSONS = {
    "close-tones": Lesson(
        "Double Hankel and close tones",
        (
            "The DFT of $N$ samples cannot part two tones that are closer than one *bin*, $1/N$. The Hankel matrix "
            "still has rank 2, but its second singular value shrinks as they approach, and a weak pattern is easy "
            "to lose.",
            "There is more than one way to lift. A steady tone, read backwards and conjugated, is the same tone "
            "with another phase. *Double Hankel* sets that second view beside the first, which keeps the rank "
            "unless the tones decay.",
            "Bring the tones together, and compare the two liftings. "
            "Watch the singular values: with only 10 samples, the errors depend more on where those happen to fall.",
        ),
        r"\big[\ y_{i+j}\ \big|\ \overline{y_{N-1-i-j}}\ \big]",
        "$y_n$ is sample $n$ of $N$; $i$ counts rows and $j$ the columns of each half. A bar is the conjugate. "
        r"$\sigma_1$ and $\sigma_2$ are the two largest singular values.",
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
        (
            "Measured samples are never exact. Noise raises all the singular values that should be zero to a "
            "floor, so no fill is of low rank.",
            "So the programme is no longer made to pass through the samples. It may miss them by as much as the "
            "noise does, and takes the cheapest record within that distance.",
            "The *signal-to-noise ratio*, SNR, is the signal's power over that of the noise, in decibels. Raise "
            "it, and watch the floor of the singular values.",
        ),
        r"\min_g\ \lVert W_L \mathcal{L}(g) W_R^H \rVert_*, \quad \lVert g_\Omega - \tilde y_\Omega \rVert \le "
        r"\sqrt{M}\,\eta",
        r"$\tilde y_\Omega$ are the $M$ noisy samples, and $g_\Omega$ the candidate's values there. $\eta$ is the "
        "typical error of one sample. The first part is the weighted nuclear norm of the lifted matrix.",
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
            "The error follows η, as does the far looser bound on the Guarantees page."
        ),
    ),
    "antenna": Lesson(
        "A sparse antenna array",
        (
            "A wave from far away reaches each sensor in a row a little later than the one before. Read along the "
            "row, the sensors see a tone, and its frequency gives the direction.",
            "Sensors are costly, so a sparse array leaves most positions empty. Each is a missing sample, and "
            "completion builds the full array from the sparse one.",
            "The usual tool, the *beamformer*, is the FFT along the row. Its peaks have a width, the *beam*, that "
            "the array's length sets.",
        ),
        r"y_n = \sum_k b_k\, e^{\,i \pi n \sin\theta_k}",
        "$y_n$ is the reading at position $n$, in half wavelengths. Source $k$ has the complex amplitude $b_k$, "
        r"and arrives at the angle $\theta_k$ from straight ahead.",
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
