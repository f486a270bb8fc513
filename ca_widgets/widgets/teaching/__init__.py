"""The teaching widgets: `steps` with its worksheet, and `triangle` with its geometry."""
