"""The 2-D page: the same programme on a planar array, and on channels that share their lines."""
