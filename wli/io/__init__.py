"""From files to records: the reader, and the bundled measured examples."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["examples"])[0]
