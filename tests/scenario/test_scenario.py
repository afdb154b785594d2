import base64
import json
import zlib

import numpy as np
import pytest

import wli
from wli.experiments.trials import Cell, draw
from wli.io.examples import EXAMPLES
from wli.scenario import codec, trials, views
from wli.scenario.experiment import experiment_of
from wli.scenario.grading import against_truth, error_bound, grading_of, mismatch
from wli.scenario.model import (
    MAX_SIZE,
    Axis,
    Band,
    Component,
    Gap,
    Method,
    OwnRecord,
    Planar,
    Sampling,
    Scan,
    Scenario,
    Signal,
    Trial,
    changed,
)
from wli.scenario.outcome import outcome_of
from wli.scenario.presets import DEFAULT, PRESETS

VERSION_1 = Scenario(
    Trial(
        Signal(
            "table", 21, 2, 0.01, True, (Component(0.11, 2.0, 30.0, 0.02), Component(0.3, 0.5, -45.0, 0.0)), "co2",
            OwnRecord("höhe <m>", (1.0, None, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0), (), 0.5, "s"), True, 25.0, 1.5,
        ),
        Sampling("explicit", 12, 0.9, 0.1, (Gap(3, 4),), 2, 7, 4, (0, 1, 2, 4, 5, 8, 9, 12, 13, 16, 19, 20)),
        123456789012,
    ),
    Method("profile", 0.5, "toeplitz", 8, "ramp", (), ()),
    Method("custom", 1.0, "hankel", 3, "edges", (1.0, 0.25, 0.5), (0.5, 1.0)),
    Planar("channels", 9, 10, 2, 20, 3, 25, "toeplitz", "mask", 1.5),
    Method("uniform", 1.0, "wrap-around", None, "taper", (), ()),
)  # fmt: skip


def test_version_1_files_and_links_open_whole(root):
    text = (root / "tests/stored/scenario-v1.json").read_text(encoding="utf-8")
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert codec.from_json(text.encode(encoding)) == VERSION_1
    assert codec.from_token((root / "tests/stored/link-v1.txt").read_text().strip()) == VERSION_1


VERSION_2 = changed(
    VERSION_1,
    {
        "trial.sampling.kind": "thinning",
        "first": Method("known-decay", damping=0.015),
        "second": Method("bands", bands=(Band(0.1, 0.12), Band(0.28, 0.335))),
    },
)


def test_version_2_files_and_links_open_whole(root):
    assert codec.from_json((root / "tests/stored/scenario-v2.json").read_bytes()) == VERSION_2
    assert codec.from_token((root / "tests/stored/link-v2.txt").read_text().strip()) == VERSION_2


VERSION_3 = changed(
    VERSION_2,
    {
        "planar": Planar(
            "array", 4, 5, 16, 128, 30, 7, "hankel", "recover", 1.0, "mask", 0.5, ("10010", "01000", "00111", "00100")
        )
    },
)


def test_version_3_files_and_links_open_whole(root):
    assert codec.from_json((root / "tests/stored/scenario-v3.json").read_bytes()) == VERSION_3
    assert codec.from_token((root / "tests/stored/link-v3.txt").read_text().strip()) == VERSION_3


VERSION_4 = changed(
    VERSION_3,
    {
        "third": Method("formula", formula="exp(p*share)", p=1.5),
        "fourth": Method("recover"),
        "scan": Scan(Axis("p", 0.5, None, 7), Axis("snr"), 4, "same-mask", 12, ("certificate",)),
    },
)


def test_version_4_files_and_links_open_whole(root):
    assert codec.from_json((root / "tests/stored/scenario-v4.json").read_bytes()) == VERSION_4
    assert codec.from_token((root / "tests/stored/link-v4.txt").read_text().strip()) == VERSION_4


VERSION_5 = changed(
    VERSION_4,
    {"trial.signal.allowance": 70.0, "trial.signal.set_aside": 25.0, "scan.up": Axis("allowance")}
    | {"first": Method("spectral", refit=True), "fourth": Method("earlier")},
)


def test_version_5_files_and_links_open_whole(root):
    assert codec.from_json((root / "tests/stored/scenario-v5.json").read_bytes()) == VERSION_5
    assert codec.from_token((root / "tests/stored/link-v5.txt").read_text().strip()) == VERSION_5


def test_the_largest_scenario_of_a_short_record_fits_a_link():
    rng = np.random.default_rng(0)
    real, imaginary, left, right = (tuple(rng.random(n).tolist()) for n in (200, 200, 200, 400))
    changes = {"trial.signal.record": OwnRecord("x", real, imaginary), "second.left": left, "second.right": right}
    changes["planar.painted"] = tuple("".join(rng.choice(["0", "1"], 64)) for _ in range(64))
    largest = changed(VERSION_1, changes)
    assert codec.from_token(codec.to_token(largest)) == codec.from_json(codec.to_json(largest)) == largest


def test_the_largest_scenario_fits_a_file():
    values, drawn = (tuple(-np.random.default_rng(0).random(n) / 1e20) for n in (MAX_SIZE, 400))
    changes = {
        "trial.signal.record": OwnRecord("x", values, values),
        "trial.sampling.positions": tuple(range(MAX_SIZE)),
    }
    changes |= dict.fromkeys(("first", "second", "third", "fourth", "compared"), Method(left=drawn, right=drawn))
    largest = codec.checked(changed(DEFAULT, changes))
    assert codec.from_json(codec.to_json(largest)) == largest


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    ("token", "cause"),
    [
        (codec.to_token(DEFAULT)[:-40], "cut short|damaged"),
        ("é", "damaged"),
        ("A" * 30_000, "longer"),
        (packed(b" " * 10_000_000), "at most"),
        (packed(b"[" * 50_000), "not JSON"),
        (packed(b"[1]"), "not a saved"),
    ],
    ids=["cut", "letters", "long", "bomb", "deep", "foreign"],
)
def test_a_damaged_link_is_refused(token, cause):
    with pytest.raises(wli.InputError, match=cause):
        codec.from_token(token)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 6', '"version": 7', "newer"),
        ('"size": 59', '"size": 59000', "signal.size must be between"),
        ('"size": 59', '"size": "59"', "whole number"),
        ('"snr_db": 30.0', '"snr_db": NaN', "finite"),
        ('"snr_db": 30.0', '"snr_db": 1' + "0" * 400, "finite"),
        ('"noisy": false', '"noisy": 0', "true or false"),
        ('"noisy"', '"loud"', "loud"),
        ('"adaptive"', '"magic"', "one of"),
        ('"positions": []', f'"positions": {json.dumps([1] * 9999)}', "at most 4096"),
    ],
    ids=range(9),
)
def test_a_bad_setting_is_named(old, new, cause):
    with pytest.raises(wli.InputError, match=cause):
        codec.from_json(codec.to_json(DEFAULT).replace(old, new))


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_shows_what_it_says(name):
    scenario, _, recovered = PRESETS[name]
    assert codec.checked(scenario) == scenario
    grades = [
        grading_of(outcome_of(scenario.trial, m), experiment_of(scenario.trial)).grade
        for m in (scenario.first, scenario.second)
    ]
    assert grades == ["recovered" if success else "missed" for success in recovered]


@pytest.mark.parametrize("name", [name for name in PRESETS if name.startswith(("Measured", "Noisy"))])
def test_a_measured_or_noisy_preset_compares_two_weightings_and_the_second_fills_closer(name):
    scenario = PRESETS[name].scenario
    first, second = (outcome_of(scenario.trial, method) for method in (scenario.first, scenario.second))
    assert None not in (first.completion, second.completion)
    assert second.error < 0.8 * first.error


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.tolerance])
def test_a_whole_record_converges_at_the_pages_defaults(name):
    example = EXAMPLES[name]
    signal = Signal("example", example=name, tolerance=example.tolerance)
    trial = Trial(signal, Sampling(kept=round(example.load().size * 30 / 59)), DEFAULT.trial.seed)
    assert all(outcome_of(trial, method).converged for method in (DEFAULT.first, DEFAULT.second, Method("spectral")))


def test_weights_from_the_first_part_see_nothing_of_the_rest():
    values = np.cos(0.7 * np.arange(80))
    outcomes = [
        outcome_of(
            Trial(Signal("record", record=OwnRecord("", (*values[:40], *rest)), set_aside=50)), Method("earlier")
        )
        for rest in (values[40:], np.arange(40.0) % 3)
    ]
    np.testing.assert_array_equal(*(outcome.weights.left for outcome in outcomes))
    np.testing.assert_allclose(outcomes[0].signal, values[40:], atol=1e-6)


@pytest.mark.parametrize(
    ("error", "bound", "headline"),
    [
        (0.47, 0.4, "Not recovered"),
        (0.12, 0.05, "Short of the bound"),
        (0.07, 0.05, "Near the bound"),
        (5e-4, 1e-4, "Short of the bound"),
        (0.12, np.inf, "Not recovered"),
        (0.08, np.inf, "Below the noise"),
    ],
)
def test_the_verdict_in_noise_does_not_flatter(error, bound, headline):
    assert against_truth(True, error, np.ones(9), 0.1, bound).headline == headline


def test_the_noise_allowed_moves_the_programme_and_not_the_bound_and_the_refit_reaches_that():
    trial, method = PRESETS["Noisy samples"].scenario.trial, Method("spectral", refit=True)
    usual, tight = (experiment_of(changed(trial, {"signal.allowance": share})) for share in (100.0, 50.0))
    assert (tight.noise, error_bound(tight)) == (usual.noise / 2, error_bound(usual))
    assert grading_of(outcome_of(trial, method), usual).headline == "Near the bound"


@pytest.mark.parametrize(("design", "within"), [("recover", 0.01), ("uniform", 0.02), ("spectral", 0.02)])
def test_polar_motion_with_seventy_percent_hidden(design, within):
    scenario = PRESETS["Measured: polar motion"].scenario
    experiment, lines = experiment_of(scenario.trial), outcome_of(scenario.trial, Method(design)).lines
    assert 1 - experiment.observed.mean() == pytest.approx(0.7, abs=0.005)
    strongest = views.strongest_lines(lines, experiment.source)[0]
    assert set(strongest) <= set(lines.frequency)
    assert sorted(1 / strongest[:2]) == pytest.approx([365.25, 433], rel=within)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_its_known_lines_in_its_units(name):
    example = EXAMPLES[name]
    signal = example.load()
    assert signal.size <= MAX_SIZE
    assert np.sum(~np.isfinite(signal)) == (59 if name == "co2-whole" else 0)
    frequencies, heights = views.fourier_amplitudes(np.diff(signal), example.dt)
    for _, frequency in example.known_lines:
        assert np.interp(frequency, frequencies, heights) > 5 * np.median(heights)


@pytest.mark.parametrize(
    "kind",
    [
        {},
        {"mask": "thinning", "damping": 0.05, "real": True},
        {"mask": "one-gap", "min_separation": 1.5, "real": True},
        {"mask": "poisson-gap", "separation": 0.3},
        {"mask": "truncated", "damping": 0.5},
    ],
)
def test_a_sweep_trial_opens_as_the_same_draw(kind):
    cell = Cell(41, 17, 5, **kind)
    trial = codec.checked(Scenario(trials.trial_of(cell, 0, 3))).trial
    np.testing.assert_allclose(experiment_of(trial).samples, draw(cell, 0, 3).samples, atol=1e-12)


@pytest.mark.parametrize(
    ("lifting", "component", "noted"),
    [
        ("double-hankel", Component(0.1, damping=0.05), True),
        ("double-hankel", Component(0.1), False),
        ("wrap-around", Component(0.1), True),
        ("wrap-around", Component(7 / 59), False),
        ("hankel", Component(0.1, damping=0.05), False),
    ],
)
def test_a_lifting_that_does_not_suit_gets_a_note(lifting, component, noted):
    experiment = experiment_of(Trial(Signal("table", components=(component,))))
    assert (mismatch(Method(lifting=lifting), experiment) is not None) == noted


def test_the_zero_filled_spectrum_has_zeros_in_the_holes():
    samples = np.array([1 + 1j, np.nan, 1 + 1j, np.nan]) - (1 + 1j)
    assert not views.fourier_amplitudes(samples)[1].any()


def test_pursuit_fits_a_short_record():
    values = tuple(np.cos(0.9 * np.arange(14)).tolist())
    trial = Trial(Signal("record", record=OwnRecord("short", values)), Sampling(kept=11))
    assert outcome_of(trial, Method("pursuit")).error < 1e-6


def test_a_link_that_unpacks_past_the_limit_is_not_unpacked_whole(monkeypatch):
    lengths = []
    monkeypatch.setattr(codec, "from_json", lambda text: lengths.append(len(text)))
    codec.from_token(base64.urlsafe_b64encode(zlib.compress(b" " * 10 * codec.MAX_FILE_BYTES)).decode())
    assert lengths == [codec.MAX_FILE_BYTES + 1]


@pytest.mark.parametrize("text", ["share\n", "share\u202e", "\x00"])
def test_text_in_a_link_is_printable(text):
    with pytest.raises(wli.InputError, match="printable"):
        codec.from_token(codec.to_token(changed(DEFAULT, {"second.formula": text})))
