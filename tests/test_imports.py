"""What `import wli` loads, and the deeper names that the manual shows."""

import re
import subprocess
import sys

import pytest

import wli


def test_a_name_that_never_was_is_an_error():
    with pytest.raises(AttributeError, match="weigths"):
        _ = wli.weigths


def test_the_server_can_start_before_scipy_is_loaded_and_the_manuals_names_need_no_import(root):
    manual = " ".join(page.read_text("utf-8") for page in root.glob("docs/*.md"))
    names = sorted(set(re.findall(r"`(wli(?:\.\w+)+)[`(]", manual)) - {"wli.Lifting.counts"})
    script = f"""import sys, wli, wli.cli, wli.ui.board.component
assert not {{"scipy", "wli.completion"}} & set(sys.modules)
{", ".join(names)}, wli.io.examples.DATA
from wli import *
assert all(name in globals() for name in wli.__all__)"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=root)
