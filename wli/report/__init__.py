"""A file's record with its recovery, put into words, tables and files."""
