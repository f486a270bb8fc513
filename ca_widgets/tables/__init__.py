"""From a frame, an array or a sparse matrix to a checked table."""
