"""Series/Parallel: two pumps against what one predicts."""

from lib.ui.page import open_lab, run_lab
from lib.ui.pump_choice import (
    ARRANGEMENTS,
    choose_members,
    reference_curve,
    require_curves,
    second_curve,
)
from lib.ui.rig_form import VELOCITY_HEADS, rig_choice
from lib.views import demonstrations, pairs, what_if

lab = open_lab("series_parallel")


def equal_flow() -> None:
    with lab.side():
        single = reference_curve(lab)
        if lab.reduction.has("velocity_head"):
            rig_choice(lab, "velocity_head", "Velocity head", VELOCITY_HEADS)
        with lab.fold("Fit, and unlike pumps"):
            second, fitting = second_curve(lab, single), lab.fitting()
    lab.show(pairs.comparison_view, lab.reduction, single, second, fitting)


def equal_valve() -> None:
    with lab.side():
        single = reference_curve(lab)
    lab.show(pairs.equal_valve_view, lab.reduction, single)


def each_pump() -> None:
    lab.show(pairs.shares_view, lab.reduction)


def other_sets() -> None:
    curves = require_curves(lab)
    with lab.hidden():
        single, fitting = reference_curve(lab), lab.fitting()
    with lab.side():
        arrangement = lab.choice("arrangement", "Arrangement", ARRANGEMENTS, segments=True)
        count = lab.slider("pumps", "Number of pumps", 1, 4, 2)
        share = lab.slider("at", "Flow (% of the set's highest)", 0, 100, 50, 2) / 100
        with lab.fold("Unlike pumps"):
            members = choose_members(lab, curves, count, [*curves].index(single) if single else 0)
    lab.show(what_if.what_if_view, members, arrangement, share, lab.reduction.gum, fitting)


def demonstration() -> None:
    require_curves(lab)
    with lab.hidden():
        single, fitting = reference_curve(lab), lab.fitting()
    with lab.side():
        arrangement = lab.choice("arrangement", "Arrangement", ARRANGEMENTS, segments=True)
    lab.show(demonstrations.add_a_pump, single, arrangement, fitting)


run_lab(
    lab,
    {
        "At equal flow": equal_flow,
        "At equal valve": equal_valve,
        "Each pump": each_pump,
        "What if": other_sets,
        "Demonstration": demonstration,
    },
)
