"""The widgets, their wire format and the files that they save."""
