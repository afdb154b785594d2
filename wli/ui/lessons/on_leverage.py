"""Lessons on leverage scores: what they are, where they explain recovery, and where they do not."""

from wli.experiments.results import Results
from wli.scenario.effects import error_words
from wli.scenario.lessons import on_leverage as scenes
from wli.scenario.lessons.scene import Scene
from wli.ui.lessons.figures import on_leverage as figures
from wli.ui.lessons.lesson import Control, Lesson, verdict


def _by_mask(scene: Scene) -> str:
    placed = scene.trials.get(scenes.REPEAT, Results())
    tallies = [placed.tally("first", (kind,)) for kind in scenes.MASKS]
    if not all(tally.solved for tally in tallies):
        return "One draw can be luck. Try all three choices on the same 100 mixtures."
    low, even, high = (f"**{tally.recovered}** of {tally.solved}" for tally in tallies)
    return f"Low scores recover {low}, any samples {even}, and high scores {high}."


LESSONS = {
    "leverage": Lesson(
        "Leverage: which samples matter",
        (
            "These two tones die away. Their matrix has rank 2, so its SVD has two left singular vectors $U$ and two "
            "right ones $V$. They span its two *subspaces*: every column is a mix of the first pair, and every row "
            "of the second.",
            "A sample's stripe crosses some rows and some columns. Its *leverage score* measures how large the "
            "singular vectors are there. A high score means that the sample tells much about the subspaces, so it "
            "is costly to lose.",
            "Move the sample along the record, and watch the shaded rows and columns.",
        ),
        r"\mu_n = \frac{N}{K}\max\big\{\lVert U^H A_n\rVert_F^2,\ \lVert A_n V\rVert_F^2\big\}",
        r"$\mu_n$ is the score of sample $n$, out of $N$, for $K$ tones. $A_n$ is zero but for equal entries on the "
        r"stripe, whose squares sum to 1. $\lVert\cdot\rVert_F^2$ is the sum of squared magnitudes.",
        (
            Control("Damping", 0.0, 0.2, 0.1, 0.01, "Decay per sample, of both tones."),
            Control("Sample n", 0, 58, 6, 1, "The sample whose stripe is outlined.", plays=True),
        ),
        scenes.leverage,
        figures.leverage,
        ("0 1", "0 2", "3 3"),
        lambda f: (
            f"Sample {f['sample']} scores **{f['score']:.2f}**. The scores run from {f['lowest']:.2f} to "
            f"{f['highest']:.2f}."
        ),
        "Here the early samples score highest. Which do when the tones are steady, at a damping of 0?",
        ("Still the early ones", "The middle ones, with the longest stripes", "None: all score about the same"),
        2,
        (0.0, 6),
        lambda start, probe: (
            f"All lie between {probe['lowest']:.2f} and {probe['highest']:.2f}, because steady tones are as large in "
            "one row as in another. The next lesson asks whether high scores really help recovery."
        ),
    ),
    "sampling": Lesson(
        "Keep the samples that matter",
        (
            "Four tones die away, and you may keep only 20 of their 59 samples. Choose which: mostly those of low "
            "leverage score, any at all, or mostly those of high score. The programme fills in the rest.",
            "The choice is random, with chances that follow the scores. So see it once, and then run it 100 times.",
            "The scores come from the true record, which a real measurement would not have. But knowing that the "
            "tones decay is enough to guess their shape. That is why magnetic resonance scans sample densely at "
            "the start.",
        ),
        r"p_n \propto 1/\mu_n, \qquad p_n \propto 1, \qquad p_n \propto \mu_n",
        r"$p_n$ is the chance that sample $n$ is kept, under each of the three choices, and $\mu_n$ is its score.",
        (
            Control("Keep", 0, 2, 1, 1, "Which samples are most likely to be kept.", names=figures.CHOICES),
            Control("Damping", 0.0, 0.1, 0.1, 0.02, "Decay per sample. At 0 the scores are all alike."),
        ),
        scenes.sampling,
        figures.sampling,
        ("0 0", "1 2"),
        lambda f: (
            f"The kept samples hold **{f['held']:.0%}** of the total score, and the record is {verdict(f['error'])}."
        ),
        "The late samples are faint, and have low scores. Which 20 samples recover the whole record?",
        ("Low scores: faint samples are hard to guess", "Any 20 do equally well", "High scores"),
        2,
        (2, 0.1),
        lambda start, probe: (
            f"With high scores the error is {error_words(probe['error'])}, against {error_words(start['error'])} "
            "with any samples. The early samples fix the subspaces, and those fix the rest. Then set the damping to "
            "0: with equal scores the choice no longer matters."
        ),
        findings=_by_mask,
    ),
    "weights": Lesson(
        "What weights do",
        (
            "Often the mask is not ours to choose. wli follows a paper by Bokaei and others, whose idea is to multiply "
            "each row and column of the matrix by a *weight* before taking the nuclear norm. The rank stays as it "
            "was. With *mask weights*, a row counts for more if more of it was kept.",
            "A sample's *weighted score* is its leverage score in the weighted matrix. It rises where the weights "
            "are high, and falls where they are low. Here most holes are early, so their scores fall, though the "
            "few late ones rise.",
            "The paper proves that recovery is very likely if each sample's chance of being kept is a large enough "
            "multiple of its weighted score. So it aims for a low sum of scores over the holes. For a record this "
            "short the proof would need every sample, so here it is only a guide.",
        ),
        r"\min_g\ \lVert W_L\, \mathcal{L}(g)\, W_R^H \rVert_* \quad\allowbreak {\text{with}\quad g_\Omega = y_\Omega}",
        r"The diagonal matrices $W_L$ and $W_R$ weight rows and columns. In full, the weighted score is $\mu_n$ with "
        r"orthonormal bases of $W_L^H W_L U$ and $W_R^H W_R V$ in place of $U$ and $V$.",
        (Control("Strength", 0.0, 2.0, 0.0, 0.1, "The power to which the weights are raised.", plays=True),),
        scenes.weights,
        figures.weights,
        ("0 1", "2 3"),
        lambda f: (
            f"The holes' weighted scores sum to **{f['weighted_sum']:.1f}**, and the record is {verdict(f['error'])}."
        ),
        "At strength 0 all weights are equal. By 1 the holes' sum of scores has fallen, and the record is recovered. "
        "At 1.5 the sum is just as low. Is the record recovered there too?",
        ("Yes: a low sum brings recovery", "No: the sum does not decide"),
        1,
        (1.5,),
        lambda start, probe: (
            f"The sum is {probe['weighted_sum']:.1f}, against {probe['sum_at_one']:.1f} at strength 1, yet the error "
            f"is {error_words(probe['error'])}. Scores explain large effects, such as which samples to keep. They "
            "do not see the tones' sizes and phases, so they cannot decide a close case. The next lessons turn to "
            "what can: the *price* that weights set, and the *certificate*."
        ),
    ),
}
