"""Choosing a pump among the curves at hand."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..analysis.characteristic import Arrangement
from ..analysis.record import Curve, Reduction
from ..examples import CATALOGUE
from ..findings import Refusal
from ..views.scenario import Members
from ..work import Work
from .lab import Lab


def _by_method(work: Work, gum: bool) -> Reduction:
    """Two sheets can be set against each other only if their limits are of one kind."""
    if work.reduction.gum == gum:
        return work.reduction
    return work.changed(rig=replace(work.rig, uncertainty="gum" if gum else "lab")).reduction


def single_curves(lab: Lab) -> dict[Curve, str]:
    """This sheet's single-pump curves, then its companion example's and the user's others."""
    session, reduction = lab.session, lab.reduction
    curves = {curve: curve.label for curve in reduction.singles[:24]}
    companion = CATALOGUE.get(lab.key, {}).get("settings", {}).get("single")
    for key in [*([companion] if companion else []), *session.own("centrifugal")]:
        work = session.work(key)
        if key != lab.key and not work.refusal:
            singles = session.remember(_by_method, work, reduction.gum).singles[:24]
            curves |= {curve: f"{curve.label} ({work.name})" for curve in singles}
    return curves


def reference_curve(lab: Lab) -> Curve | None:
    """The single pump that a pair is set against: at first, the nearest in speed."""
    curves = single_curves(lab)
    if not curves:
        return None
    speed = next((curve.speed for curve in lab.reduction.curves if curve.is_pair), None)
    own = lab.reduction.singles
    gaps = [
        (curve not in own, abs(curve.speed - speed) if curve.speed and speed else 0.0)
        for curve in curves
    ]
    return lab.pick("reference", "Single pump", curves, gaps.index(min(gaps)))


def second_curve(lab: Lab, first: Curve | None) -> Curve | None:
    """The pair's other pump: the same as the first, unless the sheet tests two by name."""
    if first is None:
        return None
    own = lab.reduction.singles
    others = [c for c in own if first in own and c.group != first.group and c.speed == first.speed]
    curves: dict[Curve | None, str] = {None: "The same"}
    curves.update(single_curves(lab).items())
    return lab.pick(
        "second", "Second pump", curves, list(curves).index(others[0]) if len(others) == 1 else 0
    )


def require_curves(lab: Lab) -> dict[Curve, str]:
    if curves := single_curves(lab):
        return curves
    raise Refusal(
        "",
        "This needs the curve of one pump, and these readings have none.",
        "Drop a single-pump test.",
    )


ARRANGEMENTS: dict[Arrangement, str] = {"parallel": "Parallel", "series": "Series"}


def choose_members(lab: Lab, sources: Mapping[Any, str], count: int, first: int = 0) -> Members:
    """Each pump's curve and speed."""
    members = []
    for number in range(1, count + 1):
        called = f"Pump {number}" if count > 1 else "Pump"
        source = lab.pick(f"pump{number}", called, sources, first)
        first = list(sources).index(source) if number == 1 else first
        members.append(
            (source, lab.slider(f"speed{number}", f"{called}: speed (%)", 30, 150, 100) / 100)
        )
    return tuple(members)
