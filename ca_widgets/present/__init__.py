"""The report and the Altair charts."""
