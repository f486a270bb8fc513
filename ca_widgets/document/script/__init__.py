"""A document as a Python script."""
