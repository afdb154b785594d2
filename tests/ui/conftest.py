from functools import cache

import pytest
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from wli.scenario import codec
from wli.ui.navigation import PAGES


@pytest.fixture(scope="session", autouse=True)
def one_scan_for_components():
    """Every AppTest would read the metadata of all installed packages again, which takes longer than most pages."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(manifest_scanner, "scan_component_manifests", cache(manifest_scanner.scan_component_manifests))
        yield


@pytest.fixture
def open_page(root):
    def opened(name="Workbench", scenario=None, link=None, address=(), **state):
        app = AppTest.from_file(str(root / "app.py"), default_timeout=240)
        app.query_params.update(address)
        if scenario or link:
            app.query_params["s"] = link or codec.to_token(scenario)
        if view := state.pop("view", None):
            app.query_params["k"] = "~".join(f"{name}_{value}" for name, value in view.items())
        for key, value in state.items():
            app.session_state[key] = value
        app.switch_page(PAGES[name]).run()
        assert not app.exception
        return app

    return opened
