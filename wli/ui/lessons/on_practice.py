"""Lessons on practice: close tones, noise, antennas, and weights of one's own."""

from typing import Any

from wli.experiments.results import Results
from wli.scenario.effects import error_words
from wli.scenario.lessons import on_practice as scenes
from wli.scenario.lessons.scene import Scene
from wli.signals import SUCCESS_ERROR
from wli.trials.grading import percent
from wli.ui.lessons.figures import on_practice as figures
from wli.ui.lessons.lesson import Control, Facts, Lesson, verdict
from wli.ui.text import plain


def _degrees(angles: Any) -> str:
    return " and ".join(f"{angle:.2f}°" for angle in angles) or "nothing"


def _sources(facts: Facts) -> str:
    if not facts["is_found"]:
        return (
            f"The sources are **missed**. Past the first few, the sensors stand {facts['spacing']} positions apart, "
            "and at this angle the two waves look alike at all of those."
        )
    return f"From {facts['sensors']} sensors on 59 positions, the sources are found at **{_degrees(facts['found'])}**."


def _fair_test(scene: Scene) -> str:
    placed = scene.trials.get(scenes.TEST, Results())
    if not (gain := placed.difference("second", "first", [()])).pairs:
        return "Scan p, set it to the best value, and then test that choice."
    ours, uniform = (placed.tally(slot, ()).recovered for slot in ("second", "first"))
    return (
        f"Of {gain.pairs} new draws, your weights recover **{ours}** and uniform ones **{uniform}**. The gain is "
        f"{100 * gain.estimate:.0f} percentage points (95% interval {100 * gain.low:.0f} to {100 * gain.high:.0f})."
    )


def _error_at_two(facts: Facts) -> float:
    return scenes.design(2.0, facts["formula"]).facts["error"]


def _along_p(start: Facts, probe: Facts) -> str:
    formula = plain(probe["formula"])
    if not probe["has_p"]:
        return f"Your formula {formula} has no p, so at every p the record is {verdict(probe['error'])}."
    errors = (error_words(error) for error in (start["error"], _error_at_two(probe), probe["error"]))
    return (
        "With {}, the error on this draw is {} at p = 0, {} at 2, and {} at 8. ".format(formula, *errors)
        + "Weights that are too steep leave only a few rows that count. Scan p to see the range on many draws."
    )


LESSONS = {
    "close-tones": Lesson(
        "Double Hankel and close tones",
        (
            "The DFT of $N$ samples merges two tones that are less than about one *bin*, $1/N$, apart. Their Hankel "
            "matrix still has rank 2, but its second singular value shrinks as they approach.",
            "There is more than one way to lift. A steady tone, read backwards and conjugated, is the same tone "
            "with another phase. *Double Hankel* sets that second view beside the first, which keeps the rank "
            "unless the tones decay. It raises the second singular value only for close tones.",
            "The upper charts are of one whole record. The lower one counts recoveries from just 10 samples, over "
            "100 random pairs and masks at each separation. The paper calls the two methods EMaC and DEMaC.",
        ),
        r"\big[\ y_{i+j}\ \big|\ \overline{y_{N-1-i-j}}\ \big]",
        "$y_n$ is sample $n$ of $N$. $i$ counts the rows, and $j$ the columns of each half. A bar is the conjugate. "
        r"$\sigma_1$ and $\sigma_2$ are the two largest singular values.",
        (Control("Separation (FFT bins)", 0.1, 2.0, 2.0, 0.1, "The tones are a quarter turn apart in mid-record."),),
        scenes.close_tones,
        figures.close_tones,
        ("0 1", "2 2"),
        lambda f: (
            f"Here σ₂/σ₁ is **{f['hankel_ratio']:.2g}** for Hankel and **{f['double_ratio']:.2g}** for double Hankel."
        ),
        "At 0.3 of a bin the FFT shows one peak. Which lifting shows the second tone more strongly?",
        ("Hankel", "Double Hankel", "Neither: the samples are the same"),
        1,
        (0.3,),
        lambda start, probe: (
            f"Double Hankel's σ₂/σ₁ is {probe['double_ratio'] / probe['hankel_ratio']:.1f} times Hankel's. Over "
            f"many draws it recovers {min(probe['rates'][1]):.0%} to {max(probe['rates'][1]):.0%}, and Hankel "
            f"{min(probe['rates'][0]):.0%} to {max(probe['rates'][0]):.0%}. Neither does worse as the tones "
            "approach: without noise, a small σ₂ does no harm."
        ),
    ),
    "noise": Lesson(
        "Noise, and shrunken tones",
        (
            "Noise raises all the singular values that should be zero, so no record that passes through the samples "
            "has low rank. The programme is therefore allowed to miss the samples by as much as the noise does.",
            "It takes the cheapest record within that distance, and smaller tones are cheaper. So the green stems fall "
            "short of the true diamonds. The *refit* takes the tones that were found, and fits them to the samples.",
            "The *signal-to-noise ratio*, SNR, is the signal's power over that of the noise, in decibels. The "
            "*Cramér-Rao bound* is the least error that an unbiased method can have on average.",
        ),
        r"\min_g\ \lVert W_L \mathcal{L}(g) W_R^H \rVert_* \quad\allowbreak "
        r"{\text{with}\quad \lVert g_\Omega - \tilde y_\Omega \rVert \le \sqrt{M}\,\eta}",
        r"$\tilde y_\Omega$ are the $M$ noisy samples, and $g_\Omega$ the candidate's values there. $\eta$ is the "
        "error that is allowed for one sample. The first part is the nuclear norm, here with uniform weights.",
        (
            Control("SNR (dB)", 0.0, 60.0, 10.0, 5.0, "Signal power over noise power."),
            Control(
                "Noise allowed, η (%)", 0.0, 150.0, 100.0, 10.0, "As a share of the true noise. The paper takes 100."
            ),
            Control("Refit", 0, 1, 0, 1, "Fit the solution's lines to the kept samples again.", names=("Off", "On")),
        ),
        scenes.noise,
        figures.noise,
        ("0 0", "1 2"),
        lambda f: (
            f"The tones have **{f['height']:.0%}** of their true height. The error is **{percent(f['error'])}**, and "
            f"the bound {percent(f['bound'])}."
        ),
        "At 10 dB every tone comes back too low. What brings the error nearest to the bound?",
        ("Allowing no noise, so that nothing shrinks", "The refit", "Nothing: the noise has taken that height"),
        1,
        (10.0, 100.0, 1),
        lambda start, probe: (
            f"The refit raises the tones from {start['height']:.0%} to {probe['height']:.0%} of their height, and the "
            f"error falls from {percent(start['error'])} to {percent(probe['error'])}. A smaller η helps less, since "
            "the fill then takes in the noise."
        ),
    ),
    "antenna": Lesson(
        "A sparse antenna array",
        (
            "A wave from far away reaches each sensor in a row a little later than the one before. Read along the "
            "row, the sensors see a tone, and its frequency gives the direction.",
            "Sensors are costly, so a sparse array leaves most positions empty. Each is a missing sample, and "
            "completion with adaptive weights builds the full array from the sparse one.",
            "The usual tool, the *beamformer*, is the FFT along the row. Its peaks have a width, the *beam*, that "
            "the array's length sets.",
        ),
        r"y_n = \sum_k b_k\, e^{\,i \pi n \sin\theta_k}",
        "$y_n$ is the reading at position $n$, in half wavelengths. Source $k$ has the complex amplitude $b_k$, "
        r"and arrives at the angle $\theta_k$ from straight ahead.",
        (Control("Angle between the sources (degrees)", 0.5, 15.0, 12.0, 0.5, "The first source is at 10°."),),
        scenes.antenna,
        figures.antenna,
        ("0", "1"),
        _sources,
        "Move the sources to 1° apart, inside the beam of even the full array. How many does completion find, "
        "without noise?",
        ("One, between them", "Both", "Many false ones"),
        1,
        (1.0,),
        lambda start, probe: (
            f"It finds {_degrees(probe['found'])}, though the full array's beam is {probe['beam']:.1f}° wide. "
            "The limit is noise, not the beam. **Open in the workbench** gives this array, with every control."
        ),
    ),
    "design": Lesson(
        "Design weights, and test them",
        (
            "Now the weights are yours. Seven tones are seen at 30 samples that thin out, and you type a formula "
            "for the weight of each row. The columns get theirs by the same formula.",
            "One record proves nothing, so a fair test has three rules. Use many random *draws* of the tones and the "
            "mask. Give every method the same draws. And judge your final choice on new draws, since the best point "
            "of a scan is partly luck.",
            "**Scan p** runs 30 draws at each value of `p`. **Open in Scan** takes your formula to the page where "
            "any control can be scanned.",
        ),
        r"(W_L)_{ii} = (\text{share}_i + 0.02)^{\,p}",
        "This is the formula that you start from. `share` is the share of row $i$ that was kept, and `p` is a free "
        "number. At 0 the weights are uniform, and at 2 they are the mask weights. The "
        "question mark at the box lists what else a formula may use.",
        (Control("p", 0.0, 8.0, 0.0, 0.5, "The formula's free number."),),
        scenes.design,
        figures.design,
        ("0 1", "2 2"),
        lambda f: f"On this one draw the record is {verdict(f['error'])}.",
        "On this draw, does your formula do better at p = 8 than at p = 2?",
        ("Yes: the steeper, the better", "No: there is a best range"),
        lambda probe: 0 if max(probe["error"], SUCCESS_ERROR) < _error_at_two(probe) else 1,
        (8.0,),
        _along_p,
        findings=_fair_test,
        with_formula=scenes.OWN_DESIGN,
    ),
}
