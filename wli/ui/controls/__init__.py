"""Controls, each bound to a field of the scenario."""
