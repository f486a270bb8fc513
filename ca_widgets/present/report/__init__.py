"""The report of an analysis or a revision, as HTML in a notebook and as aligned text."""

from ca_widgets.present.report.document import report

__all__ = ["report"]
