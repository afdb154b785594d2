"""Files in and out: the reader, the exports and the bundled examples."""
