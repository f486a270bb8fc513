"""Groups of points: who is in them, what sets them apart, and how to find some by clustering."""
