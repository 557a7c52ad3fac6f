"""Impeller coefficients and the affinity laws. All in SI; shaft speed is in rad/s."""

import math
from typing import Literal

from .formula import Number, formula

Rule = Literal["similar", "trimmed"]


@formula(r"\frac{#1 \cdot #2}{2}")
def tip_speed(speed: Number, diameter: Number) -> Number:
    """m/s, from any speed (rad/s) and the outer diameter (m)."""
    return speed * diameter / 2


@formula(r"\frac{#1}{#3 \cdot \left(\pi \cdot #2 - #4 \cdot #5\right)}")
def radial_velocity(
    flow: Number, diameter: Number, blade_height: Number, blade_count: Number, thickness: Number
) -> Number:
    """m/s through the rim, from m³/s and m, for blades together thinner than the rim is long."""
    return flow / (blade_height * (math.pi * diameter - blade_count * thickness))


@formula(r"\frac{#2 \cdot #1}{#3^2}")
def head_coefficient(head: Number, gravity: Number, tip_speed: Number) -> Number:
    """Ψ, dimensionless, from m, m/s² and m/s, for a tip speed above zero."""
    return gravity * head / tip_speed**2


def euler_head_coefficient(flow_coefficient: Number, blade_angle: float) -> Number:
    """The ideal Ψ, with no whirl at the inlet, for an exit angle between 0 and π rad.

    >>> round(euler_head_coefficient(0.1, math.radians(45)), 6)
    0.9
    """
    return 1 - flow_coefficient / math.tan(blade_angle)


def ideal_whirl(tip_speed: Number, radial_velocity: Number, blade_angle: float) -> Number:
    """m/s, of water that follows the blade exactly, for an exit angle between 0 and π rad."""
    return tip_speed * euler_head_coefficient(radial_velocity / tip_speed, blade_angle)


def ideal_shut_off_head(tip_speed: Number, gravity: Number) -> Number:
    """m, from m/s and m/s², for endless thin blades and no loss."""
    return tip_speed**2 / gravity


@formula(r"\frac{#1}{#2 \cdot #3^3}")
def flow_number(flow: Number, speed: Number, diameter: Number) -> Number:
    """Dimensionless, from m³/s, for a speed (rad/s) and a diameter (m) above zero."""
    return flow / (speed * diameter**3)


@formula(r"\frac{#2 \cdot #1}{#3^2 \cdot #4^2}")
def head_number(head: Number, gravity: Number, speed: Number, diameter: Number) -> Number:
    """Dimensionless, from m and m/s², for a speed (rad/s) and a diameter (m) above zero."""
    return gravity * head / (speed * diameter) ** 2


@formula(r"\frac{#1}{#2 \cdot #3^3 \cdot #4^5}")
def power_number(power: Number, density: Number, speed: Number, diameter: Number) -> Number:
    """Dimensionless, from W and kg/m³, for a speed (rad/s) and a diameter (m) above zero."""
    return power / (density * speed**3 * diameter**5)


def specific_speed(speed: Number, flow: Number, head: Number, gravity: Number) -> Number:
    """Dimensionless, from rad/s, m³/s and m, at best efficiency, for a head above zero."""
    return speed * flow**0.5 / (gravity * head) ** 0.75


def affinity(
    speed_ratio: float, diameter_ratio: float = 1.0, rule: Rule = "similar"
) -> tuple[float, float]:
    """The dimensionless factors on flow and on head. Power takes their product.

    They hold without cavitation, and the rule for a trim up to a fifth of the diameter.

    >>> affinity(2.0, 0.5), affinity(1.0, 0.5, "trimmed")
    ((0.25, 1.0), (0.5, 0.25))
    """
    exponent = 3 if rule == "similar" else 1
    return speed_ratio * diameter_ratio**exponent, (speed_ratio * diameter_ratio) ** 2


@formula(r"#1 \cdot #2^2")
def head_at_speed(head: Number, speed_ratio: Number) -> Number:
    """m, or N·m for a torque, at the matching point, for a pump that does not cavitate."""
    return head * speed_ratio**2


@formula(r"#1 \cdot #2^3")
def power_at_speed(power: Number, speed_ratio: Number) -> Number:
    """W at the matching point, for a change of speed too small to alter the efficiency."""
    return power * speed_ratio**3
