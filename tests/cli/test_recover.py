"""`wli recover`: what it prints, writes and refuses."""

import json
import os
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wli
from tests.io.files import dated
from wli.cli import main


@pytest.fixture
def gauge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("gauge.csv").write_text(dated())
    return "gauge.csv"


def test_the_command_prints_the_table(gauge, capsys):
    assert main(["recover", gauge]) == 0
    printed = capsys.readouterr().out
    assert "60: 52 kept, 8 missing" in printed
    assert "Period (day)" in printed
    assert "7.407407" in printed


def test_the_command_writes_files_and_a_script_that_repeats_it(gauge, capsys):
    options = ["--start", "2", "--missing", "-999", "--gaps", "20:22", "--time-unit", "week", "--order", "2"]
    assert main(["recover", gauge, "--json", "-o", "a.csv", "-o", "a.py", "--lines", "b.csv", *options]) == 0
    result = json.loads(capsys.readouterr().out)
    assert sorted(os.listdir()) == ["a.csv", "a.py", "b.csv", gauge]
    found = runpy.run_path("a.py")["found"]
    assert found.lines.frequency.tolist() == [line["frequency"] for line in result["lines"]]
    assert_allclose(found.lines.frequency, [0.35, 0.945])
    assert_allclose(wli.read("a.csv").samples, found.signal, atol=1e-6)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["-o", "./gauge.csv"], "never overwritten"),
        (["--lines", "link.csv"], "never overwritten"),
        (["-o", "nowhere/a.csv"], "folder that exists"),
        (["-o", "a.xyz"], "End its name"),
        (["-o", "a.csv", "--lines", "a.csv"], "same name"),
        (["-o", "a.csv", "-o", "a.wav"], "--time-unit"),
        (["--values", "depth", "-o", "a.csv"], "Set --values to"),
        (["--decimate", "0"], "--decimate must be"),
    ],
)
def test_bad_input_gives_one_line_and_changes_nothing(gauge, capsys, words, complaint):
    os.link(gauge, "link.csv")
    assert main(["recover", gauge, *words]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert complaint in printed.err
    assert sorted(os.listdir()) == [gauge, "link.csv"]
    assert Path(gauge).read_text() == dated()


def test_a_failed_write_leaves_the_old_file_whole(gauge, monkeypatch):
    def half(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    Path("a.csv").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", half)
    assert main(["recover", gauge, "-o", "a.csv"]) == 2
    assert sorted(os.listdir()) == ["a.csv", gauge]
    assert Path("a.csv").read_text() == "old"


def test_a_light_curve_goes_through_at_its_true_times(tmp_path, capsys):
    times = 2000 + np.sort(np.random.default_rng(0).uniform(0, 20, 200))
    flux = 1 + 0.01 * np.cos(2 * np.pi * 17.3 * times)
    frame = pd.DataFrame({"mjd": times, "flux": np.where(np.arange(200) % 9 == 4, np.nan, flux)})
    frame.to_csv(source := tmp_path / "in.csv", index=False)
    outputs = [part for ending in ("csv", "html", "json", "py") for part in ("-o", str(tmp_path / f"out.{ending}"))]
    assert main(["recover", str(source), "--start", "3", *outputs]) == 0
    assert re.search(r"uneven, usually.*17\.30000", capsys.readouterr().out, re.DOTALL)
    assert_allclose(pd.read_csv(tmp_path / "out.csv")[["mjd", "flux"]].T, [times[3:], flux[3:]], rtol=1e-9)
    exec((tmp_path / "out.py").read_text(), scope := {})
    assert_allclose(scope["found"].lines.frequency, [17.3])
