"""Ways to choose weights from the samples, and the table that gives each its name."""
