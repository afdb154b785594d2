"""A file's record with its recovery, put into words, tables and exports. Its charts are in `wli.figures`."""
