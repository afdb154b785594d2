"""From samples to lines: periodograms, poles, the joint refit, the choice of order and error bars."""

import lazy_loader

from wli.lines.pursuit import Pursuit, greedy_pursuit
from wli.lines.table import Lines, lines_of
from wli.lines.uncertainty import Bound, cramer_rao

__all__ = ["Bound", "Lines", "Pursuit", "cramer_rao", "greedy_pursuit", "lines_of"]

__getattr__ = lazy_loader.attach(__name__, ["planar"])[0]
