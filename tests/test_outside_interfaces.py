"""The parts of other libraries that wli uses and they do not promise to keep. Run these before raising a bound."""

import inspect
import re
from pathlib import Path

import plotly
import pytest
import streamlit
from joblib.externals import loky
from starlette.formparsers import MultiPartParser
from streamlit.runtime import Runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.web.server.starlette import starlette_routes


def text_of(*paths):
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@pytest.mark.parametrize("name", ["streamlit", "plotly", "joblib"])
def test_the_version_is_bounded_from_above(root, name):
    assert re.search(rf"^{name}>=[\d.]+,<[\d.]+$", text_of(root / "requirements.txt"), re.MULTILINE)


def test_streamlit_has_the_test_ids_that_the_styles_and_scripts_select(root):
    ours = text_of(*root.glob("wli/ui/**/*.css"), *root.glob("wli/ui/**/*.js"))
    theirs = text_of(*Path(streamlit.__file__).with_name("static").glob("**/*.js"))
    names = set(re.findall(r'data-testid="(\w+)"', ours))
    assert len(names) > 10
    assert names - set(re.findall(r"""["'`](st[A-Z]\w+)""", theirs)) == set()


def test_streamlit_serves_components_at_the_address_that_the_loader_asks_for():
    assert starlette_routes.BASE_ROUTE_COMPONENT == "component"


def test_plotly_has_the_private_members_that_the_scripts_read(root):
    names = set(re.findall(r"\.(_[a-z]\w+|[pc]2[pc])\b", text_of(*root.glob("wli/ui/board/js/**/*.js"))))
    theirs = text_of(Path(plotly.__file__).with_name("package_data") / "plotly.min.js")
    assert "_fullLayout" in names
    assert [name for name in names if not re.search(rf"\.{name}\b", theirs)] == []


def test_the_server_can_hold_an_upload_in_memory_drop_it_and_close_a_session():
    assert "spool_max_size" in inspect.getsource(MultiPartParser.on_headers_finished)
    assert list(inspect.signature(MemoryUploadedFileManager.remove_file).parameters)[1:] == ["session_id", "file_id"]
    assert {"is_active_session", "close_session"} <= vars(Runtime).keys()


def test_joblibs_pool_takes_the_options_that_the_runners_give():
    for pool in (loky.ProcessPoolExecutor, loky.get_reusable_executor):
        assert {"timeout", "initializer", "initargs", "env"} <= set(inspect.signature(pool).parameters)
    assert "kill_workers" in inspect.signature(loky.ProcessPoolExecutor.shutdown).parameters
