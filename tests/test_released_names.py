"""Programs written against a release keep working, wherever the code has moved since."""

import pickle
import subprocess
import sys

import pytest

import wli

NAMES = """arrays.Array arrays.as_samples completion.complete errors.InputError
    experiments.transition.PAPER_CURVES grid.fitted io.examples.DATA leverage.leverage lifting.STRUCTURES
    lines.constants lines.cramer_rao lines.greedy_pursuit lines.lines_of periodogram.lomb_scargle planar.planar_lines
    priors.by_bands priors.decay_of sampling.hide scenario.codec.VERSION signals.Mixture signals.add_noise
    solvers.fixed_point solvers.reference.solve solvers.reweighting theory.bounds.approaching_tones
    theory.bounds.corollary_2 theory.bounds.lifting_coefficient theory.bounds.theorem_1 theory.bounds.theorem_2
    theory.bounds.weighted_error theory.certificate.search threads.single_threaded ui.board.hand.follow
    ui.controls.method.DESIGN_HELP ui.frame.PAGES ui.text.LIFTING_NAMES
    ui.text.METHOD_NAMES ui.theme.LOOKS weighting.Weights weights.designs.DESIGNS weights.designs.Design
    weights.diagonal.missing_leverage"""


def test_every_released_dotted_name_is_importable():
    for name in NAMES.split():
        module, _, last = f"wli.{name}".rpartition(".")
        exec(f"from {module} import {last}", {})


def test_an_old_name_is_the_same_object_and_needs_no_import_of_its_own(root):
    script = """import wli
assert wli.weighting.Weights is wli.Weights and wli.errors.InputError is wli.InputError
assert wli.weights.designs.DESIGNS is wli.designs.named.DESIGNS
assert wli.weights.diagonal.missing_leverage and wli.signals.add_noise and wli.leverage.leverage"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=root)
    assert pickle.loads(b"cwli.weighting\nWeights\n.") is wli.Weights


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(AttributeError, match="no attribute 'weigths'"):
        _ = wli.weigths
    with pytest.raises(ModuleNotFoundError):
        import wli.weights.nothing as _  # noqa: F401


def test_the_server_can_start_before_scipy_is_loaded_and_submodules_need_no_import(root):
    script = """import sys, wli, wli.cli, wli.ui.board.component
assert not {"scipy", "wli.completion"} & set(sys.modules)
assert wli.leverage.leverage and wli.solvers.fixed_point and wli.solvers.reweighting and wli.designs.diagonal
assert wli.lines.planar.planar_lines and wli.theory.bounds.theorem_1 and wli.io.examples.DATA
from wli import *
assert all(name in globals() for name in wli.__all__)"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=root)
