"""The examples in the README and the reference run as they stand."""

import doctest
import inspect
import pkgutil
import re
import shlex

import numpy as np
import pytest

import wli
from wli.cli import _parser, dashboard, main


def blocks(path, language):
    return re.findall(rf"```{language}\n(.*?)```", path.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/reference.md", "docs/recover.md"])
def test_the_examples_run_and_print_what_they_say(root, page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    namespace, examples = {}, blocks(root / page, "python")
    assert examples
    for example in examples:
        exec(example, namespace)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", example, re.MULTILINE)
    for example in blocks(root / page, "console"):
        for line in example.splitlines():
            words = shlex.split(line)[2:]
            assert main(words) == 0
            assert (tmp_path / words[words.index("--output") + 1]).stat().st_size


def test_links_and_named_functions_exist(root):
    for page in (*root.glob("*.md"), *root.glob("docs/*.md")):
        text = page.read_text(encoding="utf-8")
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
    for dotted in re.findall(r"`(wli(?:\.\w+){2,})`", (root / "docs/method.md").read_text(encoding="utf-8")):
        assert pkgutil.resolve_name(dotted) is not None


def test_the_dashboard_is_private_unless_told_otherwise():
    flags = dashboard.streamlit_arguments(_parser([]).parse_args([]))
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--server.headless=false"} <= set(flags)
    flags = dashboard.streamlit_arguments(
        _parser([]).parse_args(["--address", "0.0.0.0", "--no-browser", "--port", "81"])
    )
    assert {"--server.headless=true", "--server.port=81", "--browser.serverAddress=localhost"} <= set(flags)


PUBLIC = [
    *(getattr(wli, name) for name in wli.__all__ if name != "sampling"),
    *(getattr(wli.sampling, name) for name in wli.sampling.__all__),
    *(wli.Lifting.lift, wli.Lifting.adjoint, wli.Lifting.left_inverse, wli.Lifting.basis),
    *(
        wli.Mixture.random,
        wli.Mixture.sample,
        wli.Mixture.with_separation,
        wli.Lifting.shares,
        wli.Lines.to_frame,
        wli.Series.crop,
        wli.Series.decimate,
    ),
    *(
        wli.Weights.from_bands,
        wli.Weights.from_decay,
        wli.Weights.from_spectrum,
        wli.Weights.from_record,
        wli.Weights.price,
    ),
    *(wli.lines.lines_of, wli.lines.greedy_pursuit, wli.lines.cramer_rao),
]


@pytest.mark.parametrize("function", PUBLIC, ids=lambda function: function.__name__)
def test_a_public_function_has_its_sections_and_a_working_example(function):
    text = inspect.getdoc(function)
    if not (inspect.isclass(function) and issubclass(function, Exception)):
        assert "References\n---" in text
    if not inspect.isclass(function) and inspect.signature(function).parameters.keys() - {"self"}:
        assert "Parameters\n---" in text
    assert inspect.isclass(function) or "Returns\n---" in text
    example = doctest.DocTestParser().get_doctest(text, {"np": np, "wli": wli}, function.__name__, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried
    assert not failed
