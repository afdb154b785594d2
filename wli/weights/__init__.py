"""Weight matrices, and the designs that choose them."""
