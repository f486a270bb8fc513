"""From a packed or binary file to grids of cells, or to typed variables."""
