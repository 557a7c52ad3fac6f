"""Coefficients and Similarity: curves made dimensionless, and the affinity laws."""

from lib.analysis.record import Reduction
from lib.findings import Refusal
from lib.ui.page import open_lab, run_lab
from lib.ui.result_tabs import pick_point
from lib.views import affinity, demonstrations, similarity

lab = open_lab("similarity")
RULES = {"similar": "Similar pump", "trimmed": "Trimmed"}


def maker() -> Reduction | None:
    found = lab.session.remember(similarity.maker_on_our_impeller, lab.work)
    with lab.side():
        return found if found and lab.toggle("maker", "Maker's data", True) else None


def collapse() -> None:
    lab.show(similarity.collapse_view, lab.reduction, maker())


def efficiency() -> None:
    lab.show(similarity.efficiency_view, lab.reduction, maker())


def shut_off() -> None:
    lab.show(similarity.shut_off_view, lab.reduction)


def triangle() -> None:
    with lab.side():
        point = pick_point(lab)
    lab.show(similarity.triangle_view, lab.reduction, point)


def affinity_laws() -> None:
    curves = lab.reduction.singles
    if not curves:
        raise Refusal("", "The affinity laws need one pump's curve.", "Drop a single-pump test.")
    with lab.side():
        base = lab.pick("base", "From the curve", {curve: curve.label for curve in curves})
        other = next((curve for curve in curves if curve is not base), base)
        if base.speed:
            speed = (
                lab.number("speed", "To the speed", "speed", other.speed or base.speed) / base.speed
            )
        else:
            speed = lab.slider("speed_share", "To the speed (%)", 30, 200, 80) / 100
        if base.diameter:
            size = lab.number(
                "diameter", "and the diameter", "impeller_diameter", other.diameter or base.diameter
            )
            size /= base.diameter
        else:
            size = lab.slider("diameter_share", "and the diameter (%)", 50, 200, 100) / 100
        rule = lab.choice("rule", "Rule for the diameter", RULES, segments=True)
        with lab.fold("Fit"):
            fitting = lab.fitting()
    lab.show(affinity.affinity_view, lab.reduction, base, speed, size, rule, fitting)


run_lab(
    lab,
    {
        "Collapse": collapse,
        "Efficiency": efficiency,
        "Shut-off head": shut_off,
        "Velocity triangle": triangle,
        "Affinity laws": affinity_laws,
        "Geometric similarity": lambda: lab.show(affinity.family_view, lab.reduction),
        "Demonstration": lambda: lab.show(demonstrations.collapse_the_speeds, lab.reduction),
    },
)
