"""The working and the budget of an operating point."""

from ..analysis.record import Rule
from ..analysis.uncertainty import limit, stated
from ..analysis.working import Passage, substituted, tex_si
from ..display import Units, amount
from ..physics import pipes, pumps
from ..physics.formula import nominal
from .results import budget_view
from .scenario import Scenario
from .system import running_or_refusal
from .view import View


def operating_working_view(scenario: Scenario, units: Units) -> View:
    point, system = running_or_refusal(scenario, units), scenario.controllable
    flow, fluid, passages = nominal(point.flow), system.fluid, []
    for loss in system.losses(flow):
        bore = loss.element.bore
        steps: list[tuple[Rule, tuple[float, ...], float]] = []
        steps += [
            (
                Rule("velocity", pumps.mean_velocity, ("flow", "pipe_diameter")),
                (flow, bore),
                loss.velocity,
            )
        ]
        if loss.friction_factor:
            if not system.darcy:
                inputs = ("density", "velocity", "pipe_diameter", "viscosity")
                steps.append(
                    (
                        Rule("reynolds", pipes.reynolds, inputs),
                        (fluid.density, loss.velocity, bore, fluid.viscosity),
                        loss.reynolds,
                    )
                )
                moody = ("reynolds", "relative_roughness")
                rule = Rule("friction_factor", pipes.moody_factor, moody)
                relative = loss.element.roughness / bore
                steps.append((rule, (loss.reynolds, relative), loss.friction_factor))
            rule = Rule(
                "loss_coefficient",
                pipes.pipe_loss_coefficient,
                ("friction_factor", "pipe_length", "pipe_diameter"),
            )
            steps.append(
                (
                    rule,
                    (loss.friction_factor, loss.element.length, bore),
                    loss.coefficient - loss.element.k,
                )
            )
        rule = Rule("head_loss", pipes.head_loss, ("loss_coefficient", "velocity", "gravity"))
        steps.append((rule, (loss.coefficient, loss.velocity, fluid.gravity), loss.head))
        title = f"{loss.element.name}: {amount('head', loss.head, units)}"
        passages.append(Passage(title, tuple(substituted(*step) for step in steps)))
    lost, head = tex_si("head", system(flow) - system.static_head), tex_si("head", point.head)
    equations = (
        (
            r"H_{\mathrm{system}} = H_{\mathrm{static}} + \sum h_f ="
            rf" {tex_si('head', system.static_head)} + {lost} = {head}"
        ),
        (
            rf"H_{{\mathrm{{pump}}}}\left({tex_si('flow', flow)}\right) ="
            rf" {tex_si('head', scenario.pump.head(flow))}"
        ),
        r"U(Q) = \frac{U(H_{\mathrm{pump}} - H_{\mathrm{system}})}{\left|dH_{\mathrm{pump}}/dQ -"
        r" dH_{\mathrm{system}}/dQ\right|}"
        rf" = \pm {tex_si('flow', limit(point.flow), 2)}",
    )
    remark = (
        "The flow is the root at which the two heads are equal:"
        f" {stated('flow', point.flow, units)}."
    )
    return View(working=[*passages, Passage("The operating point", equations, remark)])


def operating_budget_view(scenario: Scenario, units: Units) -> View:
    return budget_view("flow", running_or_refusal(scenario, units).flow, units)
