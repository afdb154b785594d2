"""From bytes to text."""

import numpy as np
import pytest

import wli
from tests.io.files import LEVEL, table


@pytest.mark.parametrize(
    "content", [np.int16(900 * LEVEL).tobytes(), np.arange(999).tobytes(), LEVEL.tobytes(), b"PAR1 1"], ids=range(4)
)
def test_an_unknown_binary_format_is_called_that(content):
    with pytest.raises(wli.InputError, match="binary format"):
        wli.read(content)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "Höhe °C"), ("cp1251", "Уровень воды в реке"), ("cp932", "水位の測定値"), ("utf-8", "水位")],
)
def test_names_survive_their_encoding(encoding, name):
    assert wli.read(table(header=("time", name)).encode(encoding)).value_columns == (name,)


@pytest.mark.parametrize("name", ["°C", "µV", "Höhe", "año"])
def test_a_few_accents_are_not_taken_for_another_script(name):
    series = wli.read(table(header=("t (µs)", name)).encode("cp1252"))
    assert (series.time_unit, series.value_columns) == ("µs", (name,))
