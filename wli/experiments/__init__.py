"""Paired trials over a grid: their plans, runners, statistics and files, with bundled results in `data`."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["transition"])[0]
