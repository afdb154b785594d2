"""A scenario on many draws and along its controls, as paired trials."""
