"""The paper's guarantees as numbers, and a certificate that decides one instance."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, ["bounds"])[0]
