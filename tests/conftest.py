from pathlib import Path

import pytest

from wli.threads import single_threaded

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    with single_threaded():
        yield


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the measured records that may not be bundled are not beside this checkout")
    return folder
