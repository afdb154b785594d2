"""Ways to choose weights from the samples, and the table that gives each its name."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["diagonal"])[0]
