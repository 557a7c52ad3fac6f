"""Instruments that read flow, pressure or power indirectly. All in SI."""

import math

import numpy as np

from .formula import Number, formula, from_scalar, nominal

_tangent = from_scalar(math.tan)


def _sign(value: Number) -> Number:
    return 1 - 2 * (nominal(value) < 0)


def _signed_power(value: Number, exponent: Number) -> Number:
    """A reading just under zero gives a flow just under zero, and never a complex one."""
    return _sign(value) * (_sign(value) * value) ** exponent


@formula(r"\left|#1 - #2\right|")
def distance(first: Number, second: Number) -> Number:
    """Between two levels, whichever is the higher (m)."""
    return _sign(first - second) * (first - second)


@formula(r"\frac{\pi \cdot #1^2}{4}")
def circle_area(diameter: Number) -> Number:
    """m² from m."""
    return math.pi * diameter**2 / 4


@formula(
    r"#1 \cdot #2 \cdot \sqrt{\frac{2 \cdot #4}"
    r"{#5 \cdot \left(1 - \left(\frac{#2}{#3}\right)^2\right)}}"
)
def restriction_flow(
    coefficient: Number, throat_area: Number, approach_area: Number, drop: Number, density: Number
) -> Number:
    """A liquid through a venturi or an orifice (m³/s), for a throat narrower than its pipe.

    >>> round(restriction_flow(0.97, circle_area(0.0185), circle_area(0.0272), 2000, 1000), 6)
    0.000588
    """
    open_share = 1 - (throat_area / approach_area) ** 2
    if np.any(nominal(open_share) <= 0):
        raise ValueError("the throat is wider than its pipe")
    return coefficient * throat_area * _signed_power(2 * drop / (density * open_share), 0.5)


@formula(
    r"\frac{8}{15} \cdot #1 \cdot \sqrt{2 \cdot #4}"
    r" \cdot \tan\left(\frac{#2}{2}\right) \cdot #3^{2.5}"
)
def notch_flow(coefficient: Number, angle: Number, head: Number, gravity: Number) -> Number:
    """Over a sharp-crested V-notch (m³/s), with the head taken from the crest.

    >>> round(notch_flow(0.6, math.pi / 2, 0.1422, 9.81), 4)
    0.0108
    """
    opening = _tangent(angle / 2)
    return 8 / 15 * coefficient * (2 * gravity) ** 0.5 * opening * _signed_power(head, 2.5)


@formula(r"#1 \cdot #2^{#3}")
def power_law(coefficient: Number, reading: Number, exponent: Number) -> Number:
    """A meter's own curve: the coefficient is the flow at a reading of 1."""
    return coefficient * _signed_power(reading, exponent)


@formula(r"#1 + #2 \cdot #5 + #3 \cdot #5^2 + #4 \cdot #5^3")
def polynomial(
    constant: Number, linear: Number, square: Number, cube: Number, reading: Number
) -> Number:
    """A meter's own curve: each coefficient is a flow."""
    return constant + linear * reading + square * reading**2 + cube * reading**3


@formula(r"\left|#2 - #3\right| \cdot #4 \cdot #1")
def u_tube_pressure(
    deflection: Number, gauge_density: Number, density: Number, gravity: Number
) -> Number:
    """Pa across a U-tube, upright or inverted, whose limbs hold the pumped liquid.

    >>> round(u_tube_pressure(0.144, 13600, 1000, 9.81) / 9810, 3)
    1.814
    """
    return distance(gauge_density, density) * gravity * deflection


@formula(r"\frac{#1}{#2 \cdot #3}")
def energy_meter_power(turns: Number, constant: Number, time: Number) -> Number:
    """W from turns or pulses timed, with the constant in turns for each joule.

    >>> round(energy_meter_power(3, 1200 / 3.6e6, 28), 1)
    321.4
    """
    return turns / (constant * time)
