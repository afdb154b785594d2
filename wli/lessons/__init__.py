"""The experiments behind the lessons: each returns a scenario and the numbers that its prose quotes."""
