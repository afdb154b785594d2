"""Benchmarks: each module prints a table of targets and measured figures."""
