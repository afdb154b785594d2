import pytest

from wli.experiments.cells import Result
from wli.experiments.results import Results
from wli.scenario.scans import plans, schedules, starts


@pytest.mark.parametrize(
    ("wins", "words"), [((0, 0), "no mask works"), ((50, 50), "it is a tie between"), ((50, 20), "does best")]
)
def test_a_schedule_is_called_best_only_if_it_is(wins, words):
    plan, placed = plans.scan_plan(starts.PLANNING["Plan a schedule"].scenario), Results()
    for number, point in enumerate(plan.levels):
        count = wins[min(number, 1)]
        placed.add(
            ("second", point, 0), [Result(1e-9 * (1 + number) if n < count else 0.5, n < count) for n in range(50)]
        )
    assert words in schedules.verdict(plan, placed, "second")
