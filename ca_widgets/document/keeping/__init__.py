"""What `remember=` does: write the work after each step, and resume it when the cell runs again."""
