"""Every method, under the name that saved files and the command know it by."""

from collections.abc import Callable
from typing import NamedTuple

from ca_widgets.analysis.ca import ca
from ca_widgets.analysis.cca import cca
from ca_widgets.analysis.compare import compare
from ca_widgets.analysis.mca import mca
from ca_widgets.analysis.nsca import nsca
from ca_widgets.analysis.result import Analysis


class Entry(NamedTuple):
    #: Its first parameter is `table`, `tables` or `records`. The command offers the flags it names.
    function: Callable[..., Analysis]
    #: For the command's help.
    adjective: str


METHODS = {
    "ca": Entry(ca, "simple"),
    "nsca": Entry(nsca, "non-symmetric"),
    "cca": Entry(cca, "canonical"),
    "mca": Entry(mca, "multiple"),
    "compare": Entry(compare, "pooled"),
}
