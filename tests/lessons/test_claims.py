"""Each lesson shows what it claims, over the whole range of its controls."""

import itertools

import numpy as np
import pytest
from scipy.signal import find_peaks
from scipy.stats import spearmanr

from wli.experiments.engine import Task, run_task
from wli.experiments.results import Results
from wli.lessons import design, sampling, why
from wli.lessons.course import LESSONS
from wli.lessons.model import HANKEL
from wli.leverage import leverage
from wli.scenario import codec
from wli.scenario.scans import bundled
from wli.scenario.scans.plans import scan_plan
from wli.trials.outcome import outcome_of

EXACT = 1e-3
CLAIMS = {
    "fourier": (
        "No: the holes",
        lambda start, probe: start["false_peak"] < 1e-9 and probe["weak"] < probe["false_peak"],
    ),
    "lifting": ("In whole stripes", lambda start, probe: probe["missing"] == 29 < probe["holes"] < 900),
    "low-rank": ("5", lambda start, probe: (start["rank"], probe["rank"]) == (3, 5)),
    "nuclear-norm": (
        "No: some other",
        lambda start, probe: start["solver_error"] < EXACT and probe["solver_norm"] < 0.95 * probe["true_norm"],
    ),
    "completion": (
        "They rise",
        lambda start, probe: 1.7 < probe["leading"] / start["leading"] < 2.3 and probe["error"] < EXACT,
    ),
    "leverage": (
        "None",
        lambda start, probe: np.argmax(start["scored"].scores) == 0 and probe["highest"] < 1.05 * probe["lowest"],
    ),
    "sampling": ("High scores", lambda start, probe: probe["error"] < EXACT < 0.1 < start["error"]),
    "uneven": (
        "Lowered",
        lambda start, probe: (
            probe["weights"][-1] < 0.1 * probe["weights"][0]
            and probe["weighted_sum"] < start["weighted_sum"] / 2
            and probe["error"] < EXACT < 0.1 < start["error"]
        ),
    ),
    "price": (
        "No: each tone",
        lambda start, probe: probe["error"] < EXACT < 0.1 < start["uniform_error"] < start["error"],
    ),
    "adaptive": (
        "As many as",
        lambda start, probe: probe["above_smoothing"] == probe["count"] and probe["error"] < EXACT and probe["is_last"],
    ),
    "landscape": ("It lands", lambda start, probe: probe["error"] < 1e-6 and probe["norm"] < 1 < start["norm"]),
    "close-tones": ("Double Hankel", lambda start, probe: probe["double_ratio"] > 2 * probe["hankel_ratio"]),
    "measured": ("They cut it", lambda start, probe: EXACT < probe["error"] < start["error"] / 2),
    "noise": (
        "The refit",
        lambda start, probe: start["height"] < 0.85 < 0.98 < probe["height"] and probe["error"] < 1.2 * probe["bound"],
    ),
    "outliers": (
        "Weights that",
        lambda start, probe: (
            (probe["caught"], probe["wronged"]) == (5, 0) and probe["error"] < EXACT < 10 < start["wronged"]
        ),
    ),
    "antenna": ("Both", lambda start, probe: probe["beam"] > 1 and np.abs(probe["found"] - [10, 11]).max() < 0.01),
    "design": (
        "No: there is a best",
        lambda start, probe: (
            design.lesson.scene(2.0).facts["error"] < EXACT < 0.01 < min(start["error"], probe["error"])
        ),
    ),
    "why": (
        "Those that make",
        lambda start, probe: (
            max(probe[name].gain.high for name in ("leverage", "mask")) < 0.15 < 0.45 < start["mask"].gain.low
            and min(probe[name].gain.low for name in ("spectral", "adaptive")) > 0.6
        ),
    ),
}


def along(name, number=0, every=1, **others):
    """The control's values from end to end, and the facts at each. `others` sets further controls, as k1=."""
    controls = LESSONS[name].controls
    (low, high), step = controls[number].limits, controls[number].step
    values = [type(low)(round(value, 6)) for value in np.arange(low, high + step / 2, step * every)]
    fixed = [others.get(f"k{n}", control.default) for n, control in enumerate(controls)]
    scenes = [LESSONS[name].scene(*fixed[:number], value, *fixed[number + 1 :]) for value in values]
    return np.array(values), {key: [scene.facts[key] for scene in scenes] for key in scenes[0].facts}


def rates(plan, places, trials):
    results = Results()
    for pair in (plan.solves_at[place] for place in places):
        results.add(*run_task(Task(*pair, 0, trials)))
    return [plan.by_place(results).tally(*place).rate for place in places]


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_shows_what_it_claims(name):
    lesson, (choice, holds) = LESSONS[name], CLAIMS[name]
    start, probe = lesson.scene(*(control.default for control in lesson.controls)), lesson.scene(*lesson.probe)
    assert lesson.choices[lesson.right(probe.facts) if callable(lesson.right) else lesson.right].startswith(choice)
    assert holds(start.facts, probe.facts)
    assert lesson.reading(start.facts) != lesson.reading(probe.facts)
    assert "nan" not in lesson.answer(start.facts, probe.facts).split()


@pytest.mark.parametrize("name", LESSONS)
def test_at_the_ends_and_the_middle_of_each_control_the_marks_lie_within_their_axes(name):
    lesson = LESSONS[name]
    spans = ((*control.limits, control.step) for control in lesson.controls)
    settings = ((low, low + step * round((high - low) / step / 2), high) for low, high, step in spans)
    for values in itertools.product(*settings):
        scene = lesson.scene(*values)
        assert codec.checked(scene.scenario) == scene.scenario
        drawn = [*scene.charts, *(scene.findings(dict.fromkeys(scene.plans, Results()))[1:] if scene.findings else ())]
        assert lesson.answering < len(scene.charts)
        assert {int(n) for row in lesson.rows for n in row.split()} == set(range(len(drawn)))
        for chart in drawn:
            axis = chart.layout["yaxis"]
            assert axis["title"]["text"] != "Score μ" or axis["range"][0] >= 0
            assert all(note["ay"] == axis["range"][1] for note in chart.layout["annotations"] if note["showarrow"])
            for trace in (trace for trace in chart.traces if "markers" in trace.get("mode", "") and "range" in axis):
                heights = np.log10(trace["y"]) if axis.get("type") == "log" else np.array(trace["y"], float)
                assert not ((heights < min(axis["range"])) | (heights > max(axis["range"]))).any(), (
                    values,
                    chart.title,
                )


def test_false_peaks_are_the_masks_copies_and_rise_as_samples_go():
    kept, facts = along("fourier")
    assert spearmanr(kept, facts["false_peak"]).statistic < -0.95
    scene = LESSONS["fourier"].scene(20)
    of_mask, of_truth = np.fft.fft(scene.experiment.observed), np.fft.fft(scene.experiment.source.truth)
    convolved = sum(height * np.roll(of_mask, shift) for shift, height in enumerate(of_truth)) / 59
    np.testing.assert_allclose(np.fft.fftshift(np.abs(convolved)) / 20, scene.facts["spectrum"], atol=1e-12)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.1])
def test_the_pictures_have_rank_one_and_add_up_to_a_matrix_of_rank_k(damping):
    counts, facts = along("low-rank", k1=damping)
    assert facts["rank"] == counts.tolist()
    assert {np.linalg.matrix_rank(picture) for picture in facts["pictures"][-1]} == {1}
    whole = LESSONS["low-rank"].scene(12, damping).experiment.source.truth
    np.testing.assert_allclose(sum(facts["pictures"][-1]), HANKEL.lift(whole), atol=1e-12)


def test_no_fill_on_the_line_is_below_the_solvers():
    _, facts = along("nuclear-norm", 1)
    assert all(
        norms.min() >= least * (1 - 1e-6) for norms, least in zip(facts["norms"], facts["solver_norm"], strict=True)
    )


@pytest.mark.parametrize("kept", [20, 30, 40])
def test_the_steps_keep_the_samples_and_come_to_the_solvers_answer(kept):
    steps, facts = along("completion", k1=kept)
    scene = LESSONS["completion"].scene(0, kept)
    observed = scene.experiment.observed
    np.testing.assert_allclose(np.array(facts["fill"])[:, observed] - scene.experiment.samples[observed], 0, atol=1e-12)
    assert spearmanr(steps, facts["others"]).statistic < -0.95
    assert facts["leading"][-1] > facts["leading"][0]
    assert np.linalg.norm(facts["fill"][-1] - scene.first.signal) < 0.01 * np.linalg.norm(scene.first.signal)


def test_a_score_is_the_mean_size_of_the_vectors_that_its_stripe_crosses():
    _, facts = along("leverage", 1)
    for score, vectors, ((first, last), _) in zip(facts["score"], facts["vectors"], facts["crossed"], strict=True):
        assert score == pytest.approx(59 / 2 * np.mean(np.sum(np.abs(vectors[0][first : last + 1]) ** 2, axis=1)))
    _, facts = along("leverage")
    assert (np.diff(facts["highest"]) > 0).all()


@pytest.mark.parametrize("damping", [0.0, 0.1])
def test_the_choice_of_samples_matters_only_where_the_scores_differ(damping):
    plan = sampling.lesson.scene(0, damping).plans[sampling.REPEAT]
    low, even, high = rates(plan, list(plan.solves_at), 20)
    assert low <= even < 0.2 < 0.7 < high if damping else np.ptp([low, even, high]) <= 0.35


def test_on_the_uneven_mask_the_error_falls_with_the_sum_and_on_the_uniform_one_the_case_stays_close():
    _, uneven = along("uneven", every=5)
    assert (np.diff(uneven["weighted_sum"]) < 0).all()
    assert (np.diff(np.maximum(uneven["error"], EXACT)) <= 0).all()
    _, uniform = along("uneven", every=5, k1=1)
    assert np.ptp(uniform["weighted_sum"]) < np.ptp(uneven["weighted_sum"]) / 3
    assert np.less(uniform["error"], EXACT).tolist() == [False, False, True, False, False]


def test_diagonal_weights_move_only_the_scores_and_full_ones_only_the_price():
    _, facts = along("why")
    sums, prices = (
        {name: np.array([standing.means[measure] for standing in standings]) for name, standings in facts.items()}
        for measure in ("missing_scores", "tone_price")
    )
    for name in why.DIAGONAL:
        assert prices[name] == pytest.approx(1)
    for name in ("spectral", "adaptive"):
        assert (prices[name].max() < 0.1, sums[name]) == (True, pytest.approx(sums["uniform"], rel=0.03))
    assert sums["mask"][0] < sums["leverage"][0] < sums["uniform"][0]
    assert facts["mask"][0].gain.low > facts["leverage"][0].gain.high > facts["leverage"][0].gain.low > 0


@pytest.mark.parametrize("mask", [0, 1])
def test_the_last_lesson_opens_a_draw_that_goes_as_most_do(mask):
    scene = why.lesson.scene(mask)
    usual = [scene.facts[design].tally.rate > 0.5 for design in ("uniform", "mask")]
    assert [scene.first.error < EXACT, scene.second.error < EXACT] == usual


@pytest.mark.parametrize("study", why.STUDIES)
def test_the_last_lessons_stored_measures_are_those_of_their_definitions(study):
    results = bundled.results(plan := scan_plan(study))
    for number, (method, cell) in enumerate(plan.pairs):
        experiment, weights = cell.experiment(number), outcome_of(cell.trial_of(number), method).weights
        moved = np.add.outer(np.arange(32) / 32, experiment.mixture.frequency)
        tones = np.exp(2j * np.pi * np.outer(moved, np.arange(59)))
        norms = np.reshape([np.linalg.norm(weights.apply(HANKEL.lift(tone)), "nuc") for tone in tones], moved.shape)
        scores = leverage(experiment.truth, HANKEL, weights).scores[~experiment.observed]
        wanted = {"missing_scores": scores.sum(), "tone_price": norms[0].mean() / norms[1:].mean()}
        assert results.by_number(method, cell)[number].measures == pytest.approx(wanted, rel=0.01, abs=1e-3)


def test_the_record_is_recovered_just_while_the_tones_are_in_their_bands():
    shifts, facts = along("price")
    assert (np.less(facts["error"], EXACT) == (shifts <= 0.02)).all()


def test_epsilon_falls_a_few_false_tones_come_and_go_and_the_true_ones_can_be_counted():
    _, facts = along("adaptive")
    assert (np.diff(facts["smoothing"]) <= 0).all()
    assert 9 < max(facts["above_smoothing"]) < 14
    found = facts["outcome"][-1].lines
    strong = np.sort(found.frequency[found.amplitude > 0.05])
    assert (strong.size, np.diff(strong).min() > 0.04) == (9, True)


def test_the_floor_is_the_lowest_point_drawn_and_the_truth_just_when_the_certificate_says_so():
    for strength in (0.0, 0.05, 0.1, 0.12, 0.13, 0.14, 0.2, 0.5, 1.0):
        facts = LESSONS["landscape"].scene(strength).facts
        lowest = np.argmin(facts["rises"])
        assert (facts["distances"][lowest], facts["rises"][lowest]) == pytest.approx(facts["floor"], abs=1e-9)
        assert (facts["floor"][1] < 0) == (facts["norm"] > 1) == (strength < 0.14)
        assert "**0%**" not in LESSONS["landscape"].reading(facts)


def test_close_tones_merge_in_the_fft_and_double_hankel_recovers_more_at_every_separation():
    separations, facts = along("close-tones")
    peaks = np.array([find_peaks(heights, height=0.6)[0].size for heights in facts["heights"]])
    assert (set(peaks[separations <= 0.7]), set(peaks[separations >= 1.1])) == ({1}, {2})
    assert (np.diff(facts["hankel_ratio"]) > 0).all()
    hankel, double = np.array(facts["rates"][0])
    assert (double > hankel).all()
    assert min(hankel[0] - hankel.mean(), double[0] - double.mean()) > -0.05


def test_the_error_follows_the_noise_at_every_snr():
    snrs, facts = along("noise")
    ratios = np.multiply(facts["error"], 10 ** (snrs / 20))
    assert ratios.max() < 1.5 * ratios.min()
    assert (np.diff([values[10] for values in facts["noisy_values"]]) < 0).all()


@pytest.mark.slow
def test_a_smaller_noise_allowed_shrinks_less_but_none_does_as_well_as_the_refit():
    _, facts = along("noise", 1)
    assert (np.diff(facts["height"]) < 0).all()
    assert facts["error"][10] > min(facts["error"]) > 1.3 * LESSONS["noise"].scene(10.0, 100.0, 1).facts["error"]


@pytest.mark.slow
def test_no_one_price_of_outliers_recovers_the_record_with_uniform_weights():
    _, facts = along("outliers", 1)
    assert min(facts["error"]) > 0.05


def test_sources_are_missed_only_where_the_sparse_sensors_see_them_alike():
    _, facts = along("antenna")
    for angles, found, is_found, spacing in zip(
        *map(facts.get, ("angles", "found", "is_found", "spacing")), strict=True
    ):
        if not is_found:
            assert np.ptp(np.sin(np.radians(angles))) / 2 * spacing == pytest.approx(1, abs=0.08)
        else:
            assert found == pytest.approx(angles, abs=0.01)


@pytest.mark.slow
def test_p_has_a_best_range_and_its_test_meets_no_draw_of_any_scan():
    plans = design.lesson.scene(2.0).plans
    none, best, steep = rates(plans[design.SCAN], [("second", (p,)) for p in (0, 2, 8)], 30)
    assert max(none, steep) < best - 0.3
    assert plans[design.TEST].first_cell.trial_of(0).seed >= 200
