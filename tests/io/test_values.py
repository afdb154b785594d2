"""Complex values, missing samples, and numbers that cannot be read."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wli
from tests.io.files import LEVEL, SAMPLES, STEPS, TRUTH, WAVE, hourly_rows, npy, of_columns, workbook


def test_complex_and_single_precision_arrays():
    assert_array_equal(wli.read(npy(SAMPLES * 1j), conjugate=True).samples, SAMPLES * -1j)
    assert wli.read(npy(np.float32([1, 9.99, 2])), missing=9.99).kept == 2


@pytest.mark.parametrize("form", ["({:.2f})", "{:.2f}-"])
@pytest.mark.parametrize("shift", [1.5, 0, -2.2, -4])
@pytest.mark.parametrize("others", [{}, {"day": STEPS}, {"day": STEPS, "stock": TRUTH + 9}])
def test_the_negative_numbers_of_accounts_are_named(form, shift, others):
    cells = [form.format(-value) if value < 0 else f"{value:.2f}" for value in TRUTH + shift]
    try:
        said = " ".join(wli.read(pd.DataFrame(others | {"balance": cells}).to_csv(index=False), values="balance").notes)
    except wli.InputError as error:
        said = str(error)
    assert "how accounts write a negative number" in said


Z = LEVEL * np.exp(0.9j * np.arange(120))


@pytest.mark.parametrize(
    ("header", "size", "angle", "options"),
    [
        ("f mag phase(rad)", LEVEL, np.angle(Z), {}),
        ("f gain(dB) angle", 20 * np.log10(LEVEL), np.angle(Z, True), {}),
        ("! made up\n# GHz S MA R 50", LEVEL, np.angle(Z, True), {}),
        ("# MHz S DB R 50", 20 * np.log10(LEVEL), np.angle(Z, True), {}),
        ("f a b", LEVEL, np.unwrap(np.angle(Z)), {"values": "a", "phase": "b", "phase_unit": "radians"}),
    ],
)
def test_magnitude_and_phase_are_complex_values(header, size, angle, options):
    text = header + "\n" + "".join(f"{n} {a} {b}\n" for n, (a, b) in enumerate(zip(size, angle, strict=True)))
    assert_allclose(wli.read(text, **options).samples, Z)
    if options:
        with pytest.raises(wli.InputError, match="`phase_unit`"):
            wli.read(text, values="a", phase="b")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("v\n1.5\n\n2.5\n0.5\n", "1 blank row, from line 3"),
        ("v\n-\n1.5\n2.5\n0.5\n", "'-' on line 2"),
        ("v\n" + hourly_rows("{v}") + "-32767\n", "-32767 for missing"),
        ("v\n" + hourly_rows("{v}") + "9.9e37\n", "9.9e+37 for missing"),
        (workbook(a=[["v"], [1.5], ["=A2+1"], [0.5], [2.5]]), "1 formula with no saved value, from A3"),
    ],
    ids=range(5),
)
def test_nothing_is_taken_as_missing_in_silence(content, note):
    assert note in " ".join(wli.read(content).notes)


@pytest.mark.parametrize("header", ["S11 (dB),S11 (deg)", "Magnitude (dBV),Phase (deg)"])
def test_decibels_and_degrees_are_paired_with_a_note_and_their_codes_noted(header):
    series = wli.read(of_columns(header, [*WAVE[:50], -9999], WAVE[1:]))
    assert_allclose(series.samples[:50], 10 ** (WAVE[:50] / 20) * np.exp(1j * np.radians(WAVE[1:51])))
    assert "magnitude and phase" in series.notes[0]
    assert ("-9999" in series.notes[1], series.kept) == (True, 50)


def test_codes_flags_and_gaps_mark_samples_as_missing():
    content = "v,qc\n1.5,0\n9.990,0\n-999,0\nbad,0\n2.5,1\n3.5,2\n4.5,0\n"
    codes = [9.99, -999, "bad"]
    assert_array_equal(np.isnan(wli.read(content, missing=codes).samples), [0, 1, 1, 1, 0, 0, 0])
    assert_array_equal(np.isnan(wli.read(content, missing=codes, flag="qc").samples), [0, 1, 1, 1, 1, 1, 0])
    chosen = wli.read(content, missing=codes, flag="QC", bad_flags=2, gaps=["0:1"])
    assert_array_equal(np.isnan(chosen.samples), [1, 1, 1, 1, 0, 1, 0])
