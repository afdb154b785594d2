"""Lessons on weights: what they do, and why."""

from wli.scenario import lessons as scenes
from wli.scenario.grading import percent
from wli.ui.lessons import figures
from wli.ui.lessons.lesson import Knob, Lesson

LESSONS = {
    "weights": Lesson(
        "What weights do",
        (
            "Often the mask is not ours to choose. The idea of the paper behind wli is "
            "to keep the samples and change the measure: "
            "multiply each row and each column of the matrix by a *weight* before taking the nuclear norm.",
            "That leaves the rank as it was, so the truth is still of low rank. Watch the scores.",
            "Here a row's weight grows with the share of it that was observed. The design is ours, as the paper "
            "gives none. At strength 0 all weights are equal.",
        ),
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\text{with}\quad g_\Omega = y_\Omega",
        r"$W_L$ weights the rows and $W_R$ the columns of the lifted matrix $\mathcal{L}(g)$; here both are "
        r"diagonal. $g_\Omega = y_\Omega$ says that the candidate $g$ fits the kept samples. $\lVert\cdot\rVert_*$ "
        "is the nuclear norm.",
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
    "uneven": Lesson(
        "Uneven masks",
        (
            "Real masks are rarely even. A scan is cut short, or a battery fades, and the record thins out towards "
            "its end. Then the top rows of the matrix are well observed, and the bottom rows are mostly holes.",
            "Weights set a *price* on each sample: how much the objective changes when that sample does. Uniform "
            "weights are all equal, which is the same as having none.",
            "The slider blends from uniform weights to weights that are designed for this mask.",
        ),
        r"\text{price of sample } n = \lVert W_L\, A_n\, W_R^H \rVert_*",
        r"$A_n$ marks the stripe of sample $n$, $W_L$ and $W_R$ weight rows and columns, and $\lVert\cdot\rVert_*$ "
        "is the nuclear norm. The chart shows it against its value for uniform weights.",
        (Knob("Strength", 0.0, 1.5, 0.0, 0.05, "0 is uniform weights; 1 is the mask design as tuned."),),
        scenes.uneven,
        figures.uneven,
        lambda f: (
            f"The last sample costs **{f['last_price']:.2g}** of the dearest; the error is **{percent(f['error'])}**."
        ),
        "Most holes are at the end. To fill them, should the weights there be raised or lowered?",
        ("Raised: that is where help is needed", "Lowered: let the well observed part decide"),
        1,
        (1.0,),
        lambda start, probe: (
            f"With the end at {probe['last_price']:.2g} of the price, the error goes from {percent(start['error'])} to "
            f"{percent(probe['error'])}. The dense part finds the tones, and the tones then fill the rest."
        ),
    ),
    "price": Lesson(
        "The price of a tone",
        (
            "The programme explains the samples with the cheapest set of tones that it can find. So ask what one "
            "tone of amplitude 1 costs. With uniform weights every frequency costs the same, and a crowd of small "
            "false tones can undercut the true ones.",
            "If the weights are full matrices, the price can depend on frequency. Suppose that you expect the "
            "tones in certain bands, from physics or an earlier measurement. *Band weights* make those bands cheap.",
            "The slider moves the bands, which start beside the tones.",
        ),
        r"\text{price}(f) = \lVert W_L\, a(f) \rVert \cdot \lVert W_R\, \overline{b(f)} \rVert",
        "A tone of frequency $f$ lifts to one column $a(f)$ times one row $b(f)$, both samples of that tone. $W_L$ "
        r"and $W_R$ are the weights, a bar is the conjugate, and $\lVert\cdot\rVert$ is length.",
        (Knob("Bands off by", 0.0, 0.08, 0.06, 0.005, "Cycles per sample. Each band reaches 0.02 to either side."),),
        scenes.price,
        figures.price,
        lambda f: f"The dearest true tone costs **{f['dearest']:.2g}**, and the error is **{percent(f['error'])}**.",
        "Six tones from 20 samples are too many for uniform weights. Must the bands be centred on them exactly?",
        ("Yes: a tone is one exact frequency", "No: each tone need only lie inside a band"),
        1,
        (0.01,),
        lambda start, probe: (
            f"Half way to the edge, the error is {percent(probe['error'])}: within a band the samples settle the "
            f"frequency. Bands that miss the tones give {percent(start['error'])}, against "
            f"{percent(start['uniform_error'])} with no bands at all."
        ),
    ),
    "adaptive": Lesson(
        "Adaptive weights",
        (
            "With no prior knowledge, the weights can be learnt. Take any estimate, even the one with zeros in the "
            "holes. Make the patterns that it already uses cheap, and solve again. Then repeat.",
            r"A pattern counts as in use if its singular value stands above a level $\varepsilon$. That level "
            "starts high and is lowered in each round.",
            "Press play. Each row of the image is the price of a tone in one round, and dark is cheap.",
        ),
        r"W_L = U\,\mathrm{diag}\big((\sigma_i^2 + \varepsilon^2)^{-1/4}\big)\,U^H",
        r"$\sigma_i$ are the singular values of the estimate's matrix, and the columns of $U$ its patterns. $^H$ is "
        "the conjugate transpose, and diag makes a diagonal matrix. $W_L$ weights the rows; $W_R$ is built "
        "likewise.",
        (
            Knob(
                "Round",
                0,
                30,
                0,
                1,
                "Round 0 has zeros in the holes. The rounds stop once ε reaches its floor.",
                plays=True,
            ),
        ),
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
            f"{percent(start['error'])} to {percent(probe['error'])}. "
            f"As ε falls it lets in the tones and some false patterns, which fade as the fill improves."
        ),
    ),
    "landscape": Lesson(
        "The landscape",
        (
            "Every way to fill the holes is a record that fits the samples. Think of each as a place on a map, and "
            "of the objective as the height there. The solver goes to the lowest place.",
            "This map is a flat slice through three of them: the truth, the answer of uniform weights, and the "
            "record with zeros in its holes. The truth sits at a sharp corner, as all matrices of low rank do, but "
            "at first the floor is elsewhere.",
            "A *certificate* tests all directions at once. Its norm is below 1 just when no step from the truth "
            "leads downhill.",
        ),
        r"h(g) = \lVert W_L^{\,s}\, \mathcal{L}(g)\, (W_R^{\,s})^H \rVert_*",
        r"$h$ is the height at the record $g$, and $\mathcal{L}(g)$ its lifted matrix. $W_L$ and $W_R$ are the "
        r"adaptive weights, raised to the strength $s$; at 0 they are uniform. $\lVert\cdot\rVert_*$ is the nuclear "
        "norm.",
        (Knob("Strength", 0.0, 1.0, 0.0, 0.01, "0 is uniform weights; 1 is the adaptive design."),),
        scenes.landscape,
        figures.landscape,
        lambda f: (
            f"On this map the floor is **{f['depth']:.1%}** below the truth; the error is **{percent(f['error'])}**."
        ),
        "As the strength rises, how does the floor come to the truth?",
        ("Ever closer, but never exactly", "It lands on it exactly, and stays", "Only at strength 1"),
        1,
        (0.3,),
        lambda start, probe: (
            f"By strength 0.3 the certificate's norm has fallen from {start['norm']:.2f} to {probe['norm']:.2f}, and "
            f"the error is {percent(probe['error'])}. A corner holds the floor over a whole range of weights."
        ),
        rows=("0", "0", "1"),
    ),
}
