"""The labs, in the order of their pages."""

from contextlib import suppress

from ..checks.needs import prospect_of
from ..findings import Refusal
from ..reduction.record import ARRANGEMENTS
from ..work import Work
from . import pd_pumps, series_parallel, similarity, single_pump, system_curve
from .shared.lab import Lab

PAGES = [page.LAB for page in (single_pump, series_parallel, similarity, system_curve, pd_pumps)]
LABS = {lab.name: lab for lab in (*PAGES, system_curve.PIPE_FRICTION)}


def lab_for(work: Work) -> Lab:
    """The lab that some readings belong to."""
    with suppress(Refusal):
        prospect = prospect_of(work.table, work.rig)
        paired = prospect.configuration in ARRANGEMENTS or prospect.lacks_arrangement
        if work.kind == "centrifugal" and paired:
            return series_parallel.LAB
    return next(lab for lab in LABS.values() if lab.kind == work.kind)
