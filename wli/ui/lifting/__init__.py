"""The Lifting page: two liftings of the same record, side by side."""
