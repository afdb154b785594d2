from collections import Counter
from pathlib import Path

import pytest

from wli.base.threads import single_threaded
from wli.solvers.dispatch import SOLVERS

ROOT = Path(__file__).resolve().parents[1]


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the cases that are marked slow")


def pytest_collection_modifyitems(config, items):
    if config.getoption("slow"):
        return
    seen, kept, left_out = Counter(), [], []
    for item in items:
        mark, test = item.get_closest_marker("slow"), item.nodeid.partition("[")[0]
        keeps = mark is None or ("keep_one_in" in mark.kwargs and seen[test] % mark.kwargs["keep_one_in"] == 0)
        (kept if keeps else left_out).append(item)
        seen[test] += 1
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    with single_threaded():
        yield


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture
def one_step_solvers(monkeypatch):
    """No solve of a short record converges."""
    for name in ("newton", "splitting"):
        monkeypatch.setitem(SOLVERS, name, SOLVERS[name]._replace(steps=1))
