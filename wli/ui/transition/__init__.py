"""The Phase transition page: the paper's figure, with adaptive weights and two rivals beside it."""
