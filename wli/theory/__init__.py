"""The paper's guarantees as numbers, and a certificate that decides one instance."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
