"""The reader's options are all in the manual."""

import numpy as np

from wli.io.examples import DATA
from wli.io.options import OPTIONS


def test_the_manual_names_every_option_and_its_example_runs(root, monkeypatch):
    manual = (root / "docs" / "your-data.md").read_text(encoding="utf-8")
    assert [name for name in OPTIONS if f"`{name}`" not in manual] == []
    monkeypatch.chdir(DATA)
    exec(manual.split("```python")[1].split("```")[0], names := {})
    assert np.abs(names["found"].lines.frequency - 1).min() < 0.01
