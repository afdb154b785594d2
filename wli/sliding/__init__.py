"""Weighted least squares for a small window that slides over the record, which makes the normal matrix banded."""
