"""PD Pumps: leakage, efficiencies and instrument adequacy."""

from lib.analysis.record import Curve
from lib.analysis.rotary import USUAL_DUTY, USUAL_THRESHOLD
from lib.ui.page import open_lab, run_lab
from lib.views import demonstrations, displacement, rotary, slip

lab = open_lab("pd_pumps")


def load() -> str:
    with lab.side():
        return "pressure_rise" if lab.toggle("pressure", "Head as pressure") else "head"


def curve() -> Curve:
    displacement.require_line(lab.reduction)
    with lab.side():
        return lab.pick("curve", "Curve", {curve: curve.label for curve in lab.reduction.lines})


def flow() -> None:
    shown = load()
    with lab.side(), lab.fold("The straight part"):
        lab.choose_straight_part()
        lab.leave_out()
    lab.show(displacement.line_view, lab.reduction, shown)


def duty() -> None:
    with lab.side():
        wanted = lab.number("duty_flow", "Duty flow", "flow", USUAL_DUTY[0])
        head = lab.number("duty_head", "Duty head", "head", USUAL_DUTY[1])
    lab.show(rotary.duty_view, lab.reduction, wanted, head)


def instruments() -> None:
    with lab.side():
        threshold = lab.number("threshold", "Threshold", "efficiency", USUAL_THRESHOLD)
    lab.show(rotary.adequacy_view, lab.reduction, threshold)


run_lab(
    lab,
    {
        "Flow": flow,
        "Head and leakage": lambda: lab.show(displacement.leakage_view, lab.reduction, load()),
        "Slip": lambda: lab.show(slip.slip_view, lab.reduction, load()),
        "Efficiency": lambda: lab.show(displacement.efficiency_view, lab.reduction),
        "Duty": duty,
        "Instruments": instruments,
        "Beside a centrifugal": lambda: lab.show(rotary.contrast_view, lab.reduction, curve()),
        "Demonstration": lambda: lab.show(
            demonstrations.raise_the_pressure, lab.reduction, curve()
        ),
    },
)
