"""The Weights page: tune W_L and W_R, and see at once what they do."""
