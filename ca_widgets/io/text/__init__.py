"""From text to a grid of cells."""
