"""Short lessons: one idea, a control, a live figure and a question."""
