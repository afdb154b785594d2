"""One function for each lesson, from its controls to what it shows."""
