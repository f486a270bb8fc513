"""Every method, under the name that saved files and the command know it by."""

from collections.abc import Callable

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.cca import cca
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.nsca import nsca
from ca_widgets.analysis.result import Analysis

METHODS: dict[str, Callable[..., Analysis]] = {"ca": ca, "nsca": nsca, "cca": cca, "mca": mca}
