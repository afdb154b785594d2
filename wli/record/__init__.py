"""What the reader and `recover` both ask of a record: the grid of its times, and codes for missing values."""
