"""One loader for each kind of file. Each returns a `Table` of named columns."""
