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
    """Between any two values, whichever is the higher, in their own unit."""
    return _sign(first - second) * (first - second)


@formula(r"\frac{\pi \cdot #1^2}{4}")
def circle_area(diameter: Number) -> Number:
    """m², from a diameter (m) of zero or more."""
    return math.pi * diameter**2 / 4


@formula(
    r"#1 \cdot #2 \cdot \sqrt{\frac{2 \cdot #4}"
    r"{#5 \cdot \left(1 - \left(\frac{#2}{#3}\right)^2\right)}}"
)
def restriction_flow(
    coefficient: Number, throat_area: Number, approach_area: Number, drop: Number, density: Number
) -> Number:
    """m³/s of a liquid through a venturi or an orifice, from m², Pa and kg/m³.

    The throat must be narrower than its pipe, and the coefficient hold at this Reynolds number.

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
    """m³/s over a sharp-crested V-notch, from rad and the head (m) above the crest.

    The sheet of water must spring clear of the plate, as it does from a head of about 5 cm.

    >>> round(notch_flow(0.6, math.pi / 2, 0.1422, 9.81), 4)
    0.0108
    """
    opening = _tangent(angle / 2)
    return 8 / 15 * coefficient * (2 * gravity) ** 0.5 * opening * _signed_power(head, 2.5)


@formula(r"#1 \cdot #2^{#3}")
def power_law(coefficient: Number, reading: Number, exponent: Number) -> Number:
    """m³/s, within the meter's calibrated range. The coefficient is the flow at a reading of 1."""
    return coefficient * _signed_power(reading, exponent)


@formula(r"#1 + #2 \cdot #5 + #3 \cdot #5^2 + #4 \cdot #5^3")
def polynomial(
    constant: Number, linear: Number, square: Number, cube: Number, reading: Number
) -> Number:
    """m³/s, within the meter's calibrated range. Each coefficient is a flow."""
    return constant + linear * reading + square * reading**2 + cube * reading**3


@formula(r"\left|#2 - #3\right| \cdot #4 \cdot #1")
def u_tube_pressure(
    deflection: Number, gauge_density: Number, density: Number, gravity: Number
) -> Number:
    """Pa, from m and kg/m³, for a U-tube, upright or inverted, under the pumped liquid.

    >>> round(u_tube_pressure(0.144, 13600, 1000, 9.81) / 9810, 3)
    1.814
    """
    return distance(gauge_density, density) * gravity * deflection


@formula(r"\frac{#1}{#2 \cdot #3}")
def energy_meter_power(turns: Number, constant: Number, time: Number) -> Number:
    """W, from turns or pulses, their number for each joule, and a time (s) above zero.

    >>> round(energy_meter_power(3, 1200 / 3.6e6, 28), 1)
    321.4
    """
    return turns / (constant * time)
