"""The Guarantees page: the paper's theorems, evaluated on the instance at hand."""
