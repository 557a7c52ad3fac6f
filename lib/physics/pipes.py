"""Friction and losses in full round pipes. All in SI; friction factors are Darcy's."""

import math

from fluids.friction import Clamond

from .formula import Number, formula, from_scalar

LAMINAR_BELOW = 2000.0
TURBULENT_ABOVE = 4000.0


@formula(r"\frac{#1 \cdot #2 \cdot #3}{#4}")
def reynolds(density: Number, velocity: Number, diameter: Number, viscosity: Number) -> Number:
    """Dimensionless, from kg/m³, m/s, m and Pa·s, for a viscosity above zero."""
    return density * velocity * diameter / viscosity


@formula(r"\frac{2 \cdot #2 \cdot #1}{#3 \cdot #4 \cdot #5^2}")
def measured_friction_factor(
    pressure_drop: Number, diameter: Number, density: Number, length: Number, velocity: Number
) -> Number:
    """Darcy's, from Pa, m, kg/m³, m and m/s, for developed flow in a level pipe, and v > 0."""
    return 2 * diameter * pressure_drop / (density * length * velocity**2)


@from_scalar
def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's, dimensionless, for Re > 0 and a relative roughness from 0 to 0.5.

    It is 64/Re, then a straight bridge from Re 2000 to 4000, then Colebrook's equation.

    >>> friction_factor(1000, 0), round(friction_factor(1e5, 0), 4)
    (0.064, 0.018)
    """
    if reynolds <= 0 or not 0 <= relative_roughness < 0.5:
        raise ValueError("friction needs a flow, and a roughness smaller than the radius")
    if reynolds <= LAMINAR_BELOW:
        return 64 / reynolds
    turbulent = float(Clamond(max(reynolds, TURBULENT_ABOVE), relative_roughness))
    share = min((reynolds - LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW), 1.0)
    return share * turbulent + (1 - share) * 64 / LAMINAR_BELOW


@formula(r"\frac{#1 \cdot #2}{#3}")
def pipe_loss_coefficient(friction_factor: Number, length: Number, diameter: Number) -> Number:
    """fL/D, dimensionless, for developed flow in a straight pipe."""
    return friction_factor * length / diameter


@formula(r"#1 \cdot \frac{#2^2}{2 \cdot #3}")
def head_loss(loss_coefficient: Number, velocity: Number, gravity: Number) -> Number:
    """m, from the mean velocity (m/s) in the bore on which K was given, for K ≥ 0."""
    return loss_coefficient * velocity**2 / (2 * gravity)


def npsh_available(
    surface_pressure: Number,
    vapour_pressure: Number,
    surface_height: Number,
    suction_loss: Number,
    density: Number,
    gravity: Number,
) -> Number:
    """m, from two absolute pressures (Pa) and two heads (m), over a surface at rest."""
    static = (surface_pressure - vapour_pressure) / (density * gravity)
    return static + surface_height - suction_loss


@formula(r"f_{\mathrm{Moody}}\left(#1, #2\right)")
def moody_factor(reynolds: Number, relative_roughness: Number) -> Number:
    """Dimensionless, for Re > 0 and a relative roughness from 0 to 0.5."""
    return friction_factor(reynolds, relative_roughness)


@formula(r"#1 \cdot \frac{\pi \cdot #2^2}{4}")
def flow_from_velocity(velocity: Number, diameter: Number) -> Number:
    """m³/s, from the mean velocity (m/s) in a full round pipe of any bore (m)."""
    return velocity * math.pi * diameter**2 / 4


@formula(r"4 \cdot #1")
def darcy_from_fanning(fanning_factor: Number) -> Number:
    """Both are dimensionless, in any regime."""
    return 4 * fanning_factor


@formula(r"\frac{#1}{4}")
def fanning_from_darcy(darcy_factor: Number) -> Number:
    """Both are dimensionless, in any regime."""
    return darcy_factor / 4
