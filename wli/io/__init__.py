"""From files to records: the reader, and the bundled measured examples."""

from wli.base.moved import forwarding

__getattr__ = forwarding(__name__)
