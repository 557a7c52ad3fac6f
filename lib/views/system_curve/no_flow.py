"""Why a pump and a system do not meet."""

from dataclasses import replace

from ...analysis.operating import OperatingPoint
from ...analysis.scenario import Scenario
from ...codes import Code
from ...display import Units, amount
from ...findings import Finding, Refusal


def no_flow_reason(scenario: Scenario, units: Units) -> Finding:
    pump, static = scenario.pump, float(scenario.demand(0.0))
    top = pump.heads[0]
    if pump.head(pump.end) > scenario.demand(pump.end):
        what = (
            "The curves do not cross: the system needs less head than the pump gives, right to the"
            " end of its curve."
        )
        return Finding(
            Code.NO_CROSSING,
            "warning",
            "",
            what,
            "Add the system's losses, or close the valve a little.",
        )
    what = (
        "The curves do not cross, so there is no flow: the system needs"
        f" {amount('head', static, units)} before any water moves, and the pump's highest head is"
        f" {amount('head', top, units)}."
    )
    if top > static:
        what = (
            "The curves do not cross, so there is no flow: the system needs more head than the pump"
            " gives at every flow."
        )
    return Finding(
        Code.NO_CROSSING,
        "warning",
        "",
        what,
        "Lower the lift, raise the speed, or add a pump in series.",
    )


def running_or_refusal(scenario: Scenario, units: Units) -> OperatingPoint:
    if scenario.running is None:
        raise Refusal.of([replace(no_flow_reason(scenario, units), level="error")])
    return scenario.running
