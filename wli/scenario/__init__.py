"""The whole state of an experiment, as a link, a file or a preset, and what the pages compute from it."""
