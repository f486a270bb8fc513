"""Keeping a user's work: `remember=`, the Save button, and the offer of a cell's earlier work."""
