"""Monte Carlo sweeps: paired trials over a grid of cells."""
