"""A scenario is the whole state of an experiment: the cache key, the link, the file and the preset."""
