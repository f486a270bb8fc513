"""Files, records and frames in; a checked table out."""
