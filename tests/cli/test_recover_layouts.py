"""Channels, snapshots and planes, from the file to what `wli recover` writes."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import soundfile
from numpy.testing import assert_allclose, assert_array_equal

import wli
from wli.cli import main
from wli.sampling import add_noise
from wli.signals import Mixture

N = np.arange(120)
TWO = np.array([np.cos(0.7 * N) + 3, 50 * np.sin(0.7 * N + 1)])
PLANE = Mixture([[0.11, 0.2], [-0.3, 0.35]], [2, 1], real=True).sample((9, 14))


def holed(record, share=0.3):
    return np.where(np.random.default_rng(0).random(record.shape) < share, np.nan, record)


def run(capsys, *arguments):
    assert main(["recover", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_several_columns_are_channels_and_come_back_as_columns(tmp_path, capsys):
    frame = pd.DataFrame({"time (s)": N / 2, "x": holed(TWO)[0], "y": holed(TWO)[1]}).drop(index=[5, 6])
    frame.to_csv(source := tmp_path / "in.csv", index=False)
    for options in ({"values": ["x", 3]}, {"layout": "channels"}):
        series = wli.read(source, **options)
        assert (series.layout, series.samples.shape, series.dt) == ("channels", (2, 120), 0.5)
    outputs = [part for ending in ("csv", "html", "npz", "py") for part in ("-o", tmp_path / f"out.{ending}")]
    result = run(capsys, source, "--values", "x", "--values", "y", *outputs)
    assert [result["lines"][0][name] for name in ("amplitude x", "amplitude y")] == pytest.approx([1, 50])
    filled = pd.read_csv(tmp_path / "out.csv")
    assert list(filled) == ["time (s)", "x", "y", "filled x", "filled y", "signal_std x", "signal_std y"]
    assert_allclose(filled[["x", "y"]].T, TWO, atol=1e-7)
    assert_array_equal(filled[["filled x", "filled y"]].T, np.isnan(series.samples))
    assert_allclose(np.load(tmp_path / "out.npz")["values"], TWO, atol=1e-7)
    exec((tmp_path / "out.py").read_text(), scope := {})
    assert_allclose(scope["found"].signal, TWO, atol=1e-7)


def test_named_parts_pair_up_and_an_empty_channel_is_named(tmp_path, capsys):
    text = "t,a re,a im,b re,b im\n" + "".join(f"{n},{n % 3},1,2,{n % 5}\n" for n in range(9))
    assert_array_equal(wli.read(text, layout="channels").samples[:, 4], [1 + 1j, 2 + 4j])
    pd.DataFrame({"x": TWO[0], "y": TWO[1], "z": np.nan}).to_csv(source := tmp_path / "in.csv", index=False)
    result = run(capsys, source, *["--values", "x", "--values", "y", "--values", "z", "-o"], tmp_path / "out.html")
    assert "observed in 'z'" in result["warnings"][0]


@pytest.mark.parametrize("second", [0.01, None])
def test_a_stereo_clip_comes_back_as_stereo(tmp_path, capsys, second):
    left = 0.2 * np.cos(0.7 * N)
    clip = np.transpose([left, left if second is None else second * TWO[1]])
    soundfile.write(source := tmp_path / "in.wav", clip, 8000, "PCM_24")
    run(capsys, source, "--gaps", "40:60", "-o", tmp_path / "out.wav")
    assert_allclose(soundfile.read(tmp_path / "out.wav")[0], clip, atol=1e-6)
    assert_allclose(wli.read(source, values=2).samples, clip[:, 1], atol=1e-6)


@pytest.mark.parametrize("form", ["npy", "bare", "labelled"])
def test_a_matrix_is_a_plane_in_the_shape_of_its_file(tmp_path, capsys, form):
    samples, source = holed(PLANE), tmp_path / "in"
    samples[:, [0, 4, 13]], samples[3] = np.nan, np.nan
    if form == "npy":
        np.save(stream := io.BytesIO(), samples)
        source.write_bytes(stream.getvalue())
    else:
        pd.DataFrame(samples).to_csv(source, index=form == "labelled", header=form == "labelled")
    assert_array_equal(wli.read(source, layout="plane").samples, samples)
    result = run(capsys, source, "--layout", "plane", "-o", tmp_path / "out.csv", "-o", tmp_path / "out.html")
    assert [result["lines"][1][f"frequency {axis}"] for axis in (1, 2)] == pytest.approx([-0.3, 0.35])
    assert_allclose(wli.read(tmp_path / "out.csv", layout="plane").samples, PLANE, atol=1e-7)


@pytest.mark.parametrize("turned", [False, True])
def test_snapshots_of_a_sparse_array_give_arrival_angles(tmp_path, capsys, turned):
    angles, rng = np.array([-31.0, 0.0, 12.0]), np.random.default_rng(0)
    steering = np.exp(1j * np.pi * np.outer(np.sin(np.radians(angles)), np.arange(14)))
    snapshots = add_noise(rng.standard_normal((40, 6)).view(complex) @ steering, 0.3, 0)
    snapshots[:, [3, 4, 5, 7, 8, 9, 11]] = np.nan
    np.save(source := tmp_path / "in.npy", snapshots.T if turned else snapshots)
    lines = sorted(
        run(capsys, source, "--layout", "snapshots", "--spacing", 0.5)["lines"], key=lambda line: line["angle"]
    )
    assert len(lines) == 3
    assert all(
        abs(line["angle"] - angle) < 4 * line["angle_std"] < 0.5 for line, angle in zip(lines, angles, strict=True)
    )


@pytest.mark.parametrize(
    ("spacing", "warning"),
    [(0.5, None), (0.6, "beyond ±41.8° are ambiguous"), (1, "ambiguous (grating lobes). For example, 45.0° fits")],
)
def test_sensors_over_half_a_wavelength_apart_give_ambiguous_angles(tmp_path, capsys, spacing, warning):
    source = np.random.default_rng(0).standard_normal((40, 2)).view(complex)
    steering = np.exp(2j * np.pi * spacing * np.sin(np.pi / 4) * np.arange(8))
    np.save(path := tmp_path / "in.npy", add_noise(source * steering, 0.002, 0))
    outputs = ["-o", str(tmp_path / "out.html"), "-o", str(tmp_path / "out.json")]
    assert main(["recover", str(path), "--layout", "snapshots", "--spacing", str(spacing), *outputs]) == 0
    stored = " ".join(json.loads((tmp_path / "out.json").read_text())["warnings"])
    for text in (capsys.readouterr().out, stored, (tmp_path / "out.html").read_text("utf-8")):
        assert warning in text if warning else "grating lobes" not in text


def test_too_many_snapshots_are_not_to_be_transposed(tmp_path, capsys):
    np.save(path := tmp_path / "in.npy", np.ones((5000, 4), complex))
    assert main(["recover", str(path), "--layout", "snapshots"]) == 2
    assert "4,096 snapshots are recovered together, and the file has 5,000. Save a part" in capsys.readouterr().err
