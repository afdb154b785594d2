"""How often the advice of `next_samples` and chance led to a recovery: the bundled results of `benchmarks.advice`."""

import csv
from functools import cache

from wli.experiments import store
from wli.experiments.cells import Result
from wli.experiments.results import Results

BUNDLED = store.BUNDLED / "advice.csv"
COLUMNS = ("design", "tones", "seed", "advice", "chance")
ADDED = 8


@cache
def measured() -> Results:
    """The methods are "advice" and "chance", and a cell is a design or a profile, with "steady" or "decaying"."""
    results = Results()
    for row in csv.DictReader(BUNDLED.read_text(encoding="utf-8").splitlines()):
        for rule in COLUMNS[-2:]:
            results.add((rule, (row["design"], row["tones"]), int(row["seed"])), [Result(success=row[rule] == "1")])
    return results
