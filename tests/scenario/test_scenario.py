import base64
import json
import zlib

import numpy as np
import pytest

import wli
from wli.base.parameters import changed
from wli.designs.task import unweighted
from wli.experiments.standard import Point
from wli.io.examples import EXAMPLES
from wli.lines.periodogram import fourier_amplitudes
from wli.scenario import codec
from wli.scenario.model import Axis, Comparison, Scan, Scenario
from wli.scenario.presets import DEFAULT, PRESETS
from wli.trials import views
from wli.trials.designs import Band
from wli.trials.experiment import Experiment, Source, experiment_of
from wli.trials.grading import error_bound, grading_of, mismatch
from wli.trials.masks import MAX_SIZE, Gap
from wli.trials.method import Method
from wli.trials.outcome import Outcome, outcome_of
from wli.trials.trial import Component, OwnRecord, Sampling, Signal, Trial

RECORD = OwnRecord("höhe <m>", (1.0, None, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0), (), 0.5, "s")
TONES = (Component(0.11, 2.0, 30.0, 0.02), Component(0.3, 0.5, -45.0, 0.0))
VERSION_1 = Scenario(
    Trial(
        Signal("table", 21, 2, 0.01, True, TONES, "co2", RECORD, True, 25.0, 1.5),
        Sampling("explicit", 12).using(
            first_probability=0.9, last_probability=0.1, gaps=(Gap(3, 4),), first_spacing=2, second_spacing=7, inner=4,
            positions=(0, 1, 2, 4, 5, 8, 9, 12, 13, 16, 19, 20),
        ),
        123456789012,
    ),
    Method("profile", 0.5, "toeplitz", 8).using(profile="ramp"),
    Method("custom", 1.0, "hankel", 3).using(profile="edges", left=(1.0, 0.25, 0.5), right=(0.5, 1.0)),
    Method("uniform", 1.0, "wrap-around"),
)  # fmt: skip
VERSION_2 = changed(
    VERSION_1,
    {
        "trial.sampling.kind": "thinning",
        "first": Method("known-decay").using(damping=0.015),
        "second": Method("bands").using(bands=(Band(0.1, 0.12), Band(0.28, 0.335))),
    },
)
VERSION_4 = changed(
    VERSION_2,
    {
        "more": (Method("formula").using(formula="exp(p*share)", p=1.5), Method("recover")),
        "scan": Scan(Axis("p", 0.5, None, 7), Axis("snr"), 4, "same-mask", 12, ("certificate",)),
    },
)
VERSION_5 = changed(
    VERSION_4,
    {"trial.signal.allowance": 70.0, "trial.signal.set_aside": 25.0, "scan.up": Axis("allowance")}
    | {"first": Method("spectral", refit=True).using(envelope=False), "more.1": Method("earlier")},
)
VERSION_6 = changed(
    VERSION_5,
    {"trial.signal.closest": 0.4, "trial.signal.separation": 0.5, "trial.sampling.resized": 9}
    | {"scan.across": Axis("closest", values=(0.1, 0.4, 2.0)), "scan.criterion": "frequency", "scan.draws": "standard"}
    | {"scan.origin": Trial(Signal(min_separation=1.5)), "pinned": Comparison(Trial(seed=5), Method("mask", 0.5))},
)
VERSION_7 = changed(
    VERSION_6,
    {"trial.signal.spacing": 0.75, "scan.across": Axis("mask"), "scan.criterion": "angle"}
    | {"first.amplitudes": (0.01, 1.0, 0.5), "scan.origin.sampling.kind": "nested-of-m"},
)
VERSION_8 = changed(VERSION_7, {"first.envelope": True, "pinned.second": Method("auto")})
IN_NOISE = {"noisy": True, "snr_db": 25.0}
CHANNELS = Scenario(
    Trial(
        Signal(size=20, count=3, layout="channels", rows=9, columns=10, channels=2, **IN_NOISE),
        Sampling(kept=25),
        123456789012,
    ),
    Method(lifting="toeplitz"),
    Method("mask", 1.5, "toeplitz"),
)
PAINTED = Scenario(
    Trial(
        Signal(size=128, count=30, layout="plane", rows=4, columns=5, channels=16, **IN_NOISE),
        Sampling("explicit", 7).using(positions=(0, 3, 6, 12, 13, 14, 17)),
        123456789012,
    ),
    Method("mask", 0.5),
    Method("recover"),
)
STORED = {
    1: [VERSION_1, CHANNELS],
    2: [VERSION_2, CHANNELS],
    3: [VERSION_2, PAINTED],
    4: [VERSION_4, PAINTED],
    5: [VERSION_5, PAINTED],
    6: [VERSION_6],
    7: [VERSION_7],
    8: [VERSION_8],
}


@pytest.mark.parametrize("version", range(1, codec.VERSION + 1))
def test_the_files_and_links_of_every_version_open_whole(root, version):
    text = (root / f"tests/stored/scenario-v{version}.json").read_text(encoding="utf-8")
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert codec.from_json(text.encode(encoding)) == STORED[version]
    assert codec.from_token((root / f"tests/stored/link-v{version}.txt").read_text().strip()) == STORED[version]


def test_an_old_file_keeps_its_axis_of_separation_and_the_design_that_stood_in_on_a_large_plane(root):
    document = json.loads((root / "tests/stored/scenario-v5.json").read_bytes())
    document["scenario"]["scan"]["across"]["name"] = "separation"
    for rows, design in ((16, "certified"), (17, "mask")):
        document["scenario"]["planar"] |= {"rows": rows, "columns": 16, "design": "certified"}
        line, plane = codec.from_json(json.dumps(document))
        assert (line.scan.across.name, plane.second.design, plane.trial.sampling.kind) == ("closest", design, "uniform")


def test_the_defaults_that_stored_forms_leave_out_are_those_of_the_first_release_that_had_them():
    masks = {"first_probability": 0.8, "last_probability": 0.3, "gaps": (Gap(24, 10),), "positions": ()}
    designs = {"profile": "taper", "left": (), "right": (), "bands": (), "damping": 0.05, "p": 2.0, "amplitudes": ()}
    assert Sampling().using(**masks, first_spacing=3, second_spacing=5, inner=7) == Sampling()
    assert Method().using(**designs, formula="(share + 0.02)**p") == Method()


def test_the_largest_scenario_of_a_short_record_fits_a_link():
    rng = np.random.default_rng(0)
    real, imaginary, left, right = (tuple(rng.random(n).tolist()) for n in (200, 200, 200, 400))
    changes = {"trial.signal.record": OwnRecord("x", real, imaginary), "second.left": left, "second.right": right}
    changes["trial.sampling.positions"] = tuple(np.flatnonzero(rng.random(4096) < 0.5).tolist())
    largest = changed(VERSION_1, changes)
    assert codec.from_token(codec.to_token(largest)) == codec.from_json(codec.to_json(largest)) == [largest]


def test_the_largest_scenario_fits_a_file():
    values, drawn = (tuple(-np.random.default_rng(0).random(n) / 1e20) for n in (MAX_SIZE, 400))
    changes = {
        "trial.signal.record": OwnRecord("x", values, values),
        "trial.sampling.positions": tuple(range(MAX_SIZE)),
    }
    changes |= dict.fromkeys(
        ("first", "second", "more.0", "more.1", "compared"), Method().using(left=drawn, right=drawn)
    )
    largest = codec.checked(changed(DEFAULT, changes))
    assert codec.from_json(codec.to_json(largest)) == [largest]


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
        ('"version": ', '"version": 9', "newer"),
        ('"size": 59', '"size": 59000', "signal.size must be between"),
        ('"size": 59', '"size": "59"', "whole number"),
        ('"snr_db": 30.0', '"snr_db": NaN', "finite"),
        ('"snr_db": 30.0', '"snr_db": 1' + "0" * 400, "finite"),
        ('"noisy": false', '"noisy": 0', "true or false"),
        ('"noisy"', '"loud"', "loud"),
        ('"kept": 30', '"kept": 30, "stride": 1', "has no setting"),
        ('"name": "kept"', '"name": "magic"', "An axis must be one of"),
        ('"adaptive"', '"magic"', "one of"),
        ('"kept": 30', f'"kept": 30, "positions": {json.dumps([1] * 9999)}', "at most 4096"),
    ],
    ids=range(11),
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
@pytest.mark.slow(keep_one_in=4)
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
def test_the_verdict_in_noise_does_not_flatter(error, bound, headline, monkeypatch):
    monkeypatch.setattr("wli.trials.grading.error_bound", lambda _: bound)
    ones = np.ones(9)
    experiment = Experiment(Source(ones, wli.Mixture([0])), ones > 0, ones, 0.1, 0.0, 0.1)
    assert (
        grading_of(
            Outcome(ones, None, True, error, 0.0, *unweighted(wli.Lifting("hankel", 9))[:2]), experiment
        ).headline
        == headline
    )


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
    # Differences take out a trend, but an array's mean is a source.
    frequencies, heights = fourier_amplitudes(signal if example.spacing else np.diff(signal), example.dt)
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
    cell = Point(41, 17, 5, **kind)
    trial = codec.from_token(codec.to_token(Scenario(cell.cell().trial_of(3))))[0].trial
    row = wli.sweep("uniform", **cell._asdict(), trials=4, jobs=1, progress=False).iloc[3]
    assert outcome_of(trial, Method()).error == pytest.approx(row["error"], rel=1e-3)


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
    assert (mismatch(wli.Lifting(lifting, 59), experiment) is not None) == noted


def test_the_zero_filled_spectrum_has_zeros_in_the_holes():
    samples = np.array([1 + 1j, np.nan, 1 + 1j, np.nan]) - (1 + 1j)
    assert not fourier_amplitudes(samples)[1].any()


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
