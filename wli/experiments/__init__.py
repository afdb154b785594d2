"""Paired trials over a grid: their plans, runners, statistics and files, with bundled results in `data`."""
