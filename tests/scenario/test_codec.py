"""Scenarios as files and links, of every version."""

import base64
import json
import zlib

import numpy as np
import pytest

import wli
from wli.base.parameters import changed
from wli.scenario import codec
from wli.scenario.model import Axis, Comparison, Scan, Scenario
from wli.scenario.presets import DEFAULT
from wli.signals import streams
from wli.trials.designs import Band
from wli.trials.experiment import mask_of
from wli.trials.masks import MAX_SIZE, Gap
from wli.trials.method import Method
from wli.trials.trial import Component, OwnRecord, Sampling, Signal, Spike, Trial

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
    Method("formula", 0.5, "toeplitz", 8).using(formula="1 - 0.8*position"),
    Method("custom", 1.0, "hankel", 3).using(left=(1.0, 0.25, 0.5), right=(0.5, 1.0)),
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
VERSION_9 = changed(
    VERSION_8,
    {"trial.sampling.spoilt": 2, "trial.sampling.spikes": (Spike(4, -2.5),), "scan.up": Axis("spoilt")}
    | {"second.outliers": True, "more.0.outliers": True, "more.0.price": 0.7},
)
VERSION_10 = changed(
    VERSION_9,
    {"trial.signal.layout": "plane", "trial.signal.damping_down": 0.03, "trial.sampling.kind": "hole"}
    | {"trial.signal.components.0.frequency_down": -0.2, "trial.signal.components.1.damping_down": 0.04}
    | {"trial.signal.record.layout": "channels", "trial.signal.record.rows": 2, "pinned.trial.signal.layout": "plane"},
)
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
    9: [VERSION_9],
    10: [VERSION_10],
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


@pytest.mark.parametrize("layout", ["plane", "channels"])
@pytest.mark.parametrize("kind", ["thinning", "poisson-gap", "one-gap"])
def test_an_old_2_d_link_keeps_the_mask_that_ran_through_its_rows(root, layout, kind):
    document = json.loads((root / "tests/stored/scenario-v9.json").read_bytes())
    trial = document["scenario"]["trial"]
    trial["signal"] |= {"source": "random", "layout": layout, "separation": None, "closest": None, "spacing": None}
    trial["sampling"] |= {"kind": kind, "resized": None}
    observed = mask_of(codec.from_json(json.dumps(document))[0].trial)
    of_a_line = getattr(wli.sampling, kind.replace("-", "_"))(observed.size, 12, streams(trial["seed"])[1])
    assert (observed.ndim, observed.ravel().tolist()) == (2, of_a_line.tolist())


def test_the_defaults_that_stored_forms_leave_out_are_those_of_the_first_release_that_had_them():
    masks = {"first_probability": 0.8, "last_probability": 0.3, "gaps": (Gap(24, 10),), "positions": ()}
    designs = {"left": (), "right": (), "bands": (), "damping": 0.05, "p": 2.0, "amplitudes": ()}
    assert Sampling().using(**masks, first_spacing=3, second_spacing=5, inner=7) == Sampling()
    assert Method().using(**designs, formula="(share + 0.02)**p", short_pencil=False) == Method()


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


def test_a_link_that_unpacks_past_the_limit_is_not_unpacked_whole(monkeypatch):
    lengths = []
    monkeypatch.setattr(codec, "from_json", lambda text: lengths.append(len(text)))
    codec.from_token(base64.urlsafe_b64encode(zlib.compress(b" " * 10 * codec.MAX_FILE_BYTES)).decode())
    assert lengths == [codec.MAX_FILE_BYTES + 1]


@pytest.mark.parametrize("text", ["share\n", "share\u202e", "\x00"])
def test_text_in_a_link_is_printable(text):
    with pytest.raises(wli.InputError, match="printable"):
        codec.from_token(codec.to_token(changed(DEFAULT, {"second.formula": text})))
