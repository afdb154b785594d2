"""The charts of each lesson, in the order that its `rows` number them."""
