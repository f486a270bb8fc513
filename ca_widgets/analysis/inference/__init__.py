"""What can be said of the population when the data are a sample: every test and interval.

The modules here work on tables and arrays, and know nothing of the analysis that calls them.
"""

from functools import partial

from ca_widgets.moved import moved_name

__getattr__ = partial(moved_name, __name__)
