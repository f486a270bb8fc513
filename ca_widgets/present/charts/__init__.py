"""The charts that `plot` exports, and their parts."""
