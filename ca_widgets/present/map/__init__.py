"""The map: its description, and the ordered primitives that the renderers draw. No Altair."""
