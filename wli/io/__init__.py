"""From files to records: the reader, and the bundled measured examples."""
