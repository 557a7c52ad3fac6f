"""The labs, in the order of their pages."""

from ..reduction.record import Reduction
from . import pd_pumps, series_parallel, similarity, single_pump, system_curve
from .shared.lab import Lab

PAGES = [page.LAB for page in (single_pump, series_parallel, similarity, system_curve, pd_pumps)]
LABS = {lab.name: lab for lab in (*PAGES, system_curve.PIPE_FRICTION)}


def lab_for(reduction: Reduction) -> Lab:
    """The lab that some readings belong to."""
    if reduction.kind == "centrifugal" and any(curve.is_pair for curve in reduction.curves):
        return series_parallel.LAB
    return next(lab for lab in LABS.values() if lab.kind == reduction.kind)
