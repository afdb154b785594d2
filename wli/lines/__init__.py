"""From samples to lines: periodograms, poles, the joint refit, the choice of order and error bars."""

from wli.base.moved import forwarding
from wli.lines.pursuit import Pursuit, greedy_pursuit
from wli.lines.table import Lines, lines_of
from wli.lines.uncertainty import Bound, cramer_rao

__all__ = ["Bound", "Lines", "Pursuit", "cramer_rao", "greedy_pursuit", "lines_of"]
__getattr__ = forwarding(__name__)
