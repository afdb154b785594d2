from pathlib import Path

import pytest

from wli.base.threads import single_threaded

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    with single_threaded():
        yield


@pytest.fixture(scope="session")
def root():
    return ROOT
