"""The Scan page: the current scenario along any of its controls."""
