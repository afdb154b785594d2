"""A sweep's trial as a scenario, so that the very same draw opens in the workbench."""

from wli.experiments.methods import parts
from wli.experiments.trials import Cell, draw, trial_seed
from wli.scenario.edits import table_of
from wli.scenario.model import Component, Method, Sampling, Signal, Trial, limits_at


def trial_of(cell: Cell, seed: int, number: int) -> Trial:
    signal = Signal(size=cell.size, count=cell.tones, damping=cell.damping, real=cell.real)
    if cell.separation is not None or cell.min_separation or cell.damping > limits_at(signal, "damping")["high"]:
        tones = tuple(Component(*row) for row in table_of(draw(cell, seed, number).mixture).tolist())
        signal = Signal("table", cell.size, real=cell.real, components=tones)
    return Trial(signal, Sampling(cell.mask, cell.kept), trial_seed(cell, seed, number))


def method_of(name: str) -> Method:
    design, lifting = parts(name)
    return Method(design, lifting=lifting)
