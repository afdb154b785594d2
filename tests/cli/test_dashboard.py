"""The path under which the command serves the dashboard."""

import pytest

from wli.base.errors import InputError
from wli.cli import _parser, dashboard


def paths(*words):
    flags = dashboard.streamlit_arguments(_parser([]).parse_args(words))
    return [flag.partition("=")[2] for flag in flags if flag.startswith("--server.baseUrlPath=")]


@pytest.mark.parametrize(
    ("given", "served"), [("/wli", "wli"), ("wli/", "wli"), ("/~ada/dsp-1.2/", "~ada/dsp-1.2"), ("/", "")]
)
def test_a_base_path_is_taken_with_or_without_its_slashes(given, served):
    assert paths("--base-path", given) == [served]


def test_without_the_option_streamlit_keeps_its_own_setting():
    assert paths() == []


@pytest.mark.parametrize("given", ["https://class.example.edu/wli", "/my class", "/wli?x", "/a//b", "/../wli", "/{a}"])
def test_a_base_path_that_is_no_plain_path_is_refused(given):
    with pytest.raises(InputError, match="must be like /wli"):
        paths("--base-path", given)
