"""System Curve: what flow will I get, and why? Its second half is the pipe-friction lab."""

from lib.ui import result_tabs, system_form
from lib.ui.data_panel import attachment_drop
from lib.ui.page import open_lab, run_lab
from lib.views import (
    cavitation,
    control,
    demonstrations,
    friction,
    selection,
    system,
    system_working,
)

lab = open_lab("system_curve")
SUBJECTS = {"operating": "Operating point", "readings": "Readings"}
DEMONSTRATIONS = {"valve": "Close the valve", "speed": "Change speed"}


def operating_point() -> None:
    with lab.side():
        system_form.amount_field(lab, "lift", "Lift", "head")
    with lab.carrying_on():
        lab.show(system.operating_view, system_form.scenario(lab))
    system_form.system_table(lab)
    with lab.fold("Tank pressures and friction"):
        system_form.system_settings(lab)
    with lab.fold("Measured system points"):
        attachment_drop(lab, "system", "A file of the system's flow and head")
        if lab.attached("system"):
            lab.toggle("fitted", "Fit lift + kQ² to them, in place of the table")
    with lab.fold("Pump curves typed as coefficients"):
        system_form.typed_curves(lab)


def losses() -> None:
    scenario, flow = system_form.scenario(lab), None
    with lab.side():
        if not lab.toggle("operating", "At the operating point", True):
            flow = lab.number("loss_flow", "At the flow", "flow", scenario.usual_flow())
    lab.show(system.losses_view, scenario, flow)


def throttle_or_slow() -> None:
    scenario = system_form.scenario(lab)
    with lab.side():
        flow = lab.number("target", "Target flow", "flow", scenario.usual_flow(0.7))
    lab.show(control.control_view, scenario, flow)


def duty() -> None:
    scenario = system_form.scenario(lab)
    with lab.side():
        flow = lab.number("duty_flow", "Duty flow", "flow", scenario.usual_flow())
        head = lab.number("duty_head", "Duty head", "head", scenario.usual_head())
        bores = lab.text("bores", "Pipe bores to try", "1 in; 3/4 in; 1/2 in")
    lab.show(selection.duty_view, scenario, flow, head, bores)


def suction() -> None:
    with lab.carrying_on():
        scenario = system_form.scenario(lab)
        fluid = scenario.fluid
        with lab.side():
            warmth = lab.number(
                "temperature", "Water temperature", "temperature", fluid.temperature
            )
            air = lab.number(
                "air", "Atmosphere", "atmospheric_pressure", fluid.atmospheric_pressure
            )
            system_form.amount_field(lab, "surface_height", "Source above the pump", "head")
            k = lab.number("valve", "Valve K", "loss_coefficient", scenario.usual_valve())
        lab.show(cavitation.cavitation_view, scenario, warmth, air, k)
    system_form.npsh_table(lab)


def demonstration() -> None:
    with lab.side():
        name = lab.choice("demonstration", "Demonstration", DEMONSTRATIONS, segments=True)
    with lab.hidden():
        scenario = system_form.scenario(lab)
    make = demonstrations.close_the_valve if name == "valve" else demonstrations.change_the_speed
    lab.show(make, scenario)


def is_of_readings() -> bool:
    with lab.side():
        return lab.choice("of", "Of the", SUBJECTS, segments=True) == "readings"


def working() -> None:
    if is_of_readings():
        result_tabs.working_tab(lab)
    else:
        view = lab.show(system_working.operating_working_view, system_form.scenario(lab))
        result_tabs.offer_latex(lab, view)


def uncertainty() -> None:
    if is_of_readings():
        result_tabs.uncertainty_tab(lab)
    else:
        lab.show(system_working.operating_budget_view, system_form.scenario(lab))


if lab.name == "pipe_friction":
    run_lab(lab, {"Moody chart": lambda: lab.show(friction.moody_view, lab.reduction)})
else:
    run_lab(
        lab,
        {
            "Operating point": operating_point,
            "Losses": losses,
            "Throttle or slow": throttle_or_slow,
            "Duty": duty,
            "Cavitation": suction,
            "Demonstrations": demonstration,
            "Working": working,
            "Uncertainty": uncertainty,
        },
    )
