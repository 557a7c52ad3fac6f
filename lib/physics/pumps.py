"""Flow, head, power and efficiency of a pump. All in SI; shaft speed is in rad/s."""

import math

from .formula import Number, formula, nominal


@formula("#1")
def same(value: Number) -> Number:
    """Any value, in its own unit."""
    return value


@formula("#1 + #2")
def total(first: Number, second: Number) -> Number:
    """Of any two values in one unit."""
    return first + second


@formula("#1 - #2")
def difference(first: Number, second: Number) -> Number:
    """Of any two values in one unit."""
    return first - second


@formula(r"#1 \cdot #2")
def product(first: Number, second: Number) -> Number:
    """Of any two values, in the product of their units."""
    return first * second


@formula(r"\frac{#1}{#2}")
def ratio(top: Number, bottom: Number) -> Number:
    """In the ratio of the two units, for a bottom that is not zero."""
    return top / bottom


@formula(r"\frac{#1 + #2}{2}")
def mean(first: Number, second: Number) -> Number:
    """Of any two values in one unit."""
    return (first + second) / 2


@formula(r"2 \cdot #1")
def double(value: Number) -> Number:
    """Of any value, in its own unit."""
    return 2 * value


@formula(r"\frac{#1}{2}")
def half(value: Number) -> Number:
    """Of any value, in its own unit."""
    return value / 2


@formula(r"0 \quad \text{(shut-off: nothing was collected)}")
def shut_off() -> float:
    """m³/s, for a centrifugal pump behind a closed valve."""
    return 0.0


@formula(r"\frac{#1}{#2 \cdot #3}")
def flow_from_timed_mass(mass: Number, density: Number, time: Number) -> Number:
    """m³/s, from kg, kg/m³ and s, for a steady flow and a time above zero.

    >>> flow_from_timed_mass(20.0, 1000.0, 10.0)
    0.002
    """
    return mass / (density * time)


@formula(r"-\left|#1\right|")
def pressure_from_vacuum(vacuum: Number) -> Number:
    """Gauge Pa, from a vacuum (Pa) of at most an atmosphere, typed with either sign."""
    return vacuum * (1 - 2 * (nominal(vacuum) >= 0))


@formula(r"#2 \cdot #3 \cdot #1")
def pressure_from_head(head: Number, density: Number, gravity: Number) -> Number:
    """Pa, from m of a liquid whose density (kg/m³) does not change with pressure."""
    return density * gravity * head


@formula(r"\frac{#1}{#2 \cdot #3}")
def head_from_pressure(pressure: Number, density: Number, gravity: Number) -> Number:
    """m of the liquid, from Pa, kg/m³ and m/s², for a density above zero."""
    return pressure / (density * gravity)


@formula(r"\frac{4 \cdot #1}{\pi \cdot #2^2}")
def mean_velocity(flow: Number, diameter: Number) -> Number:
    """m/s, from m³/s, in a full round pipe whose bore (m) is above zero."""
    return 4 * flow / (math.pi * diameter**2)


@formula(r"\frac{#1^2 - #2^2}{2 \cdot #3}")
def velocity_head(outlet_velocity: Number, inlet_velocity: Number, gravity: Number) -> Number:
    """m, from mean velocities (m/s), for the flat profile of turbulent flow."""
    return (outlet_velocity**2 - inlet_velocity**2) / (2 * gravity)


@formula("#1 + #2 + #3")
def total_head(pressure_head: Number, gauge_height: Number, velocity_head: Number) -> Number:
    """m, from three heads (m) of either sign, taken between the same two taps."""
    return pressure_head + gauge_height + velocity_head


@formula(r"#1 \cdot #2 \cdot #3 \cdot #4")
def hydraulic_power(density: Number, gravity: Number, flow: Number, head: Number) -> Number:
    """W, from kg/m³, m/s², m³/s and m, for an incompressible liquid.

    >>> hydraulic_power(1000.0, 10.0, 0.002, 5.0)
    100.0
    """
    return density * gravity * flow * head


@formula(r"#1 \cdot #2 \cdot #3")
def dynamometer_torque(mass: Number, gravity: Number, arm: Number) -> Number:
    """N·m, from kg, m/s² and m, with the arm level and balanced."""
    return mass * gravity * arm


@formula(r"#1 \cdot #2 \cdot #3")
def one_phase_power(voltage: Number, current: Number, power_factor: Number) -> Number:
    """W, from root-mean-square V and A, for a power factor from 0 to 1."""
    return voltage * current * power_factor


@formula(r"\sqrt{3} \cdot #1 \cdot #2 \cdot #3")
def three_phase_power(voltage: Number, current: Number, power_factor: Number) -> Number:
    """W, from the line voltage (V) and line current (A) of a balanced load."""
    return math.sqrt(3) * voltage * current * power_factor


@formula(r"\frac{#1 \cdot #2 \cdot #3 \cdot #4}{#5}")
def mechanical_efficiency(
    density: Number, gravity: Number, zero_head_flow: Number, head: Number, shaft_power: Number
) -> Number:
    """A fraction, from SI values, for a shaft power above zero.

    It is efficiency over volumetric efficiency. The flow cancels, so it holds at Q = 0.
    """
    return hydraulic_power(density, gravity, zero_head_flow, head) / shaft_power


@formula(r"\frac{2\pi \cdot #1}{#2}")
def displacement(zero_head_flow: Number, speed: Number) -> Number:
    """m³ for each revolution, from m³/s, for a speed (rad/s) above zero."""
    return 2 * math.pi * zero_head_flow / speed


@formula(r"#1 \cdot \frac{\pi \cdot #2^2}{4} - \left(#1 - 1\right) \cdot \frac{\pi \cdot #3^2}{4}")
def swept_area(acting_sides: Number, piston_diameter: Number, rod_diameter: Number) -> Number:
    """m² for one cylinder, acting on 1 or 2 sides. The rod takes room on the second only."""
    return math.pi / 4 * (acting_sides * piston_diameter**2 - (acting_sides - 1) * rod_diameter**2)


@formula(r"#1 \cdot #2 \cdot #3")
def swept_volume(cylinders: Number, area: Number, stroke: Number) -> Number:
    """m³ for each revolution of the crank, from m² and m, for cylinders all alike."""
    return cylinders * area * stroke


@formula(r"\frac{#1 \cdot #2}{2\pi}")
def theoretical_flow(displacement: Number, speed: Number) -> Number:
    """m³/s, from m³ for each revolution and any speed (rad/s).

    >>> round(theoretical_flow(swept_volume(1, swept_area(1, 0.25, 0), 0.5), math.pi), 5)
    0.01227
    """
    return displacement * speed / math.tau


@formula(r"1 - \frac{#1}{#2}")
def slip(flow: Number, theoretical_flow: Number) -> Number:
    """A fraction, from two flows (m³/s), for a theoretical flow above zero.

    It is negative where the momentum of the liquid carries more through.
    """
    return 1 - flow / theoretical_flow
