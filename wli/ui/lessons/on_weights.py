"""Lessons on why weights work: prices, and the certificate."""

import numpy as np

from wli.scenario.effects import error_words
from wli.scenario.lessons import on_weights as scenes
from wli.ui.lessons.figures import on_weights as figures
from wli.ui.lessons.lesson import Control, Facts, Lesson, verdict


def _round(facts: Facts) -> str:
    count, last = facts["above_smoothing"], ", the last" if facts["is_last"] else ""
    return (
        f"After round {facts['number']}{last}, **{count}** singular values stand above ε, "
        f"and the error is **{error_words(facts['error'])}**."
    )


def _floor(facts: Facts) -> str:
    if facts["is_optimal"]:
        return "The floor is **the truth itself**: every step away from it leads uphill."
    away, lower = (np.format_float_positional(100 * abs(n), 2, fractional=False, trim="-") for n in facts["floor"])
    return f"The floor is **{away}%** away from the truth, and **{lower}%** lower, so the solver passes the truth by."


LESSONS = {
    "uneven": Lesson(
        "Uneven masks",
        (
            "Real masks are rarely even. A scan is cut short, or a battery fades, and the record thins out towards "
            "its end. Then the top left of the matrix is well observed, and the bottom right is mostly holes.",
            "Weights set a *price* on each sample: the weighted nuclear norm of its stripe alone. The programme "
            "works hardest to keep the rank low where the price is high.",
            "The slider goes from *uniform weights*, which are the same as none, to the mask weights of the last "
            "lesson. The paper calls these two methods EMaC and WLi-EMaC. It gives no recipe for its weights, so "
            "ours stand in for them.",
        ),
        r"\text{price of sample } n = \lVert W_L\, A_n\, W_R^H \rVert_*",
        r"$A_n$ marks the stripe of sample $n$, $W_L$ and $W_R$ weight rows and columns, and $\lVert\cdot\rVert_*$ "
        "is the nuclear norm. The chart divides it by its value for uniform weights, and scales the highest to 1.",
        (Control("Strength", 0.0, 1.5, 0.0, 0.05, "The power to which the weights are raised."),),
        scenes.uneven,
        figures.uneven,
        ("0 1", "2 2"),
        lambda f: f"The last sample's price is **{f['last_price']:.2g}**, and the record is {verdict(f['error'])}.",
        "Most holes are at the end. To fill them, should the weights there be raised or lowered?",
        ("Raised: that is where help is needed", "Lowered: let the well observed part decide"),
        1,
        (1.0,),
        lambda start, probe: (
            f"At strength 1 the last price is {probe['last_price']:.2g}, and the error is "
            f"{error_words(probe['error'])}, against {error_words(start['error'])} at 0. The dense part finds the "
            "tones, and the tones then fill the rest."
        ),
    ),
    "price": Lesson(
        "The price of a tone",
        (
            "The programme explains the samples with the cheapest set of tones that it can find. So ask what one "
            "tone of amplitude 1 costs. With uniform weights every frequency costs the same, and a crowd of small "
            "false tones can undercut the true ones.",
            "If the weights are full matrices, not only diagonal ones, the price can depend on frequency. Suppose "
            "that you expect the tones in certain bands, from physics or an earlier measurement. *Band weights* make "
            "those bands cheap.",
            "The bands start beside the true tones, and the programme puts false ones in them. Slide the bands onto "
            "the diamonds. The green stems are the tones that make up the solver's fill.",
        ),
        r"\text{price}(f) = \lVert W_L\, a(f) \rVert \cdot \lVert W_R\, \overline{b(f)} \rVert",
        "A tone of frequency $f$ lifts to one column $a(f)$ times one row $b(f)$, both samples of that tone. $W_L$ "
        r"and $W_R$ are the weights, a bar is the conjugate, and $\lVert\cdot\rVert$ is length.",
        (Control("Bands off by", 0.0, 0.08, 0.06, 0.005, "Cycles per sample. Each band reaches 0.02 to either side."),),
        scenes.price,
        figures.price,
        ("0", "1"),
        lambda f: f"The dearest true tone costs **{f['dearest']:.2g}**, and the record is {verdict(f['error'])}.",
        "Six tones from 20 samples are too many for uniform weights. Must the bands be centred exactly on the tones?",
        ("Yes: a tone is one exact frequency", "No: each tone need only lie inside a band"),
        1,
        (0.01,),
        lambda start, probe: (
            f"With the bands off by 0.01, the error is {error_words(probe['error'])}: within a band the samples settle "
            f"the frequency. Bands that miss the tones give {error_words(start['error'])}, against "
            f"{error_words(start['uniform_error'])} with no bands at all."
        ),
    ),
    "adaptive": Lesson(
        "Adaptive weights",
        (
            "With no prior knowledge, the weights can be learnt. Take any estimate, even the one with zeros in the "
            "holes. Make the singular vectors that it already uses cheap, and fill the holes again. Then repeat.",
            r"A singular vector counts as in use if its singular value stands above a level $\varepsilon$. That level "
            "starts high, and is lowered from round to round.",
            "Press play. The price of a tone dips at the frequencies in use, slightly at first and then in sharp "
            "notches. The image keeps one row for each round, with the notches dark.",
        ),
        r"W_L = U\,\mathrm{diag}\big((\sigma_i^2 + \varepsilon^2)^{-1/4}\big)\,U^H",
        r"$\sigma_i$ are the singular values of the estimate's matrix, and $U$ holds its left singular vectors. diag "
        "makes a diagonal matrix. $W_L$ weights the rows, and $W_R$ is built likewise.",
        (Control("Round", 0, 23, 0, 1, "Round 0 has zeros in the holes.", plays=True),),
        scenes.adaptive,
        figures.adaptive,
        ("0 0", "1 2"),
        _round,
        "Nobody tells the method how many tones there are. How many singular values stand above ε at the end?",
        ("One: the strongest takes all", "As many as there are tones", "All 30"),
        1,
        (23,),
        lambda start, probe: (
            f"{probe['above_smoothing']} remain, for {probe['count']} tones, and the error has fallen from "
            f"{error_words(start['error'])} to {error_words(probe['error'])}. As ε falls it lets in the tones and a "
            "few false ones, which fade as the fill improves."
        ),
    ),
    "landscape": Lesson(
        "The landscape",
        (
            "Think of each way to fill the holes as a place on a map, and of its weighted nuclear norm, the "
            "*objective*, as the height there. The solver goes to the lowest place, *the floor*. This map is a flat "
            "slice through the truth, the floor, and the fill with zeros.",
            "The truth sits at a sharp corner, as all matrices of low rank do. The slider brings in adaptive weights, "
            "which make that corner steeper. The close look shows the ground on either side of it.",
            r"A slice cannot show every direction. The *certificate* $\lVert Z\rVert$ is one number that does. Below "
            "1, every change to the holes leads uphill from the truth, so the solver finds it. Above 1, some change "
            "leads downhill.",
        ),
        r"W_L^H\,(U V^H + Z)\,W_R \allowbreak\ \text{sums to 0 on each missing stripe}",
        "For the curious: this says that the truth is a level point. $U$ and $V$ are the singular vectors of its "
        r"weighted matrix, and $Z$ is any matrix with $U^H Z = 0$ and $Z V = 0$. The certificate is the least "
        r"$\lVert Z\rVert$, or largest singular value, that will do.",
        (Control("Strength", 0.0, 1.0, 0.0, 0.01, "Go slowly: all the change is below 0.2."),),
        scenes.landscape,
        figures.landscape,
        ("0 0", "0 0", "0 0", "1 2", "1 2"),
        _floor,
        "As the strength rises, how does the floor come to the truth?",
        ("Ever closer, but never exactly", "It lands on it exactly, and stays", "Only at strength 1"),
        1,
        (0.3,),
        lambda start, probe: (
            f"By strength 0.3, ‖Z‖ has fallen from {start['norm']:.2f} to {probe['norm']:.2f}. Once it is "
            "below 1, the corner holds the floor. Unlike the scores, the certificate always tells which way a case "
            "goes."
        ),
    ),
    "measured": Lesson(
        "Weights for a measured record",
        (
            "A measured record is never a few exact tones. This is 73 ms of two ringing guitar strings, and only 28 of "
            "its 160 samples are kept. The error is taken on the hidden ones.",
            "Even so few samples show roughly where the power lies. *Spectral weights* estimate a power "
            "spectrum from them, and make a tone cheap where that spectrum is high.",
            "At strength 0 the weights are uniform. Raise it, and watch the price become the spectrum upside down.",
        ),
        r"W_L = T^{-0.2}, \quad\allowbreak T_{ij} = \int S(f)\, e^{2\pi i f (i-j)}\, df",
        "$S(f)$ is the estimated power at the frequency $f$. $T$ is the covariance that neighbouring samples have "
        "under that spectrum. $W_L$ weights the rows, and $W_R$ is built likewise.",
        (Control("Strength", 0.0, 2.0, 0.0, 0.1, "The power to which the weights are raised."),),
        scenes.measured,
        figures.measured,
        ("0", "1"),
        lambda f: f"The error on the hidden samples is **{error_words(f['error'])}**.",
        "The weights come from the same samples that uniform weights see. What do they do to the error?",
        ("Nothing: they bring no new samples", "They cut it by more than half", "They make the fill exact"),
        1,
        (1.0,),
        lambda start, probe: (
            f"It falls from {error_words(start['error'])} to {error_words(probe['error'])}. Uniform weights explain "
            "part of the samples by many weak tones, which are now dear. What is left is sound that the kept samples "
            "do not foretell."
        ),
    ),
}
