"""The "Your data" page: opening a record, reading it, recovering it, and showing the result."""
