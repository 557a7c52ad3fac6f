"""Choose the route through the formulas from the inputs at hand."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ..physics import meters, pipes, pumps, similarity, water
from ..physics.formula import Formula
from ..quantities import GAUGES, base_name
from ..rig.file import Kind
from .record import ARRANGEMENTS, Rule

_DIFFERENCES = ("pressure_rise", "pressure_drop", "restriction_drop")


@dataclass
class Route:
    """Rules in order. Of several for one quantity, a point takes the first that it can."""

    given: frozenset[str]
    rules: list[Rule] = field(default_factory=list)

    @property
    def computed(self) -> set[str]:
        return {rule.output for rule in self.rules}

    @cached_property
    def derived(self) -> set[str]:
        """What the raw readings give, so that a column of it is only the student's own result."""
        # A gauge and a manometer may share the rows of one quantity: neither displaces the other.
        conversions = (
            pumps.pressure_from_head,
            pumps.pressure_from_vacuum,
            pumps.head_from_pressure,
        )
        names = {
            rule.output
            for rule in self.rules
            if rule.formula not in conversions and ":" not in rule.inputs[0]
        }
        if "head" in names:
            names.add("head:as_pressure")
        names |= {f"{name}:as_head" for name in names & set(_DIFFERENCES)}
        if "overall_efficiency" in names:
            names.add("efficiency")  # with electrical power only, that column is the overall one
        return names

    @cached_property
    def last_chances(self) -> set[Rule]:
        """The last rule for each result that a second instrument may have read on some rows."""
        last = {rule.output: rule for rule in self.rules}
        return {last[name] for name in ("flow", "pressure_drop", "pressure_rise") if name in last}

    def has(self, *names: str) -> bool:
        return set(names) <= self.given | self.computed

    def first(self, *names: str) -> str:
        return next((name for name in names if self.has(name)), names[0])

    def add(self, output: str, formula: Formula, *inputs: str) -> None:
        """Raw readings win: a column of `output` becomes the student's own result."""
        if self.has(*inputs):
            self.rules.append(Rule(output, formula, inputs))

    def otherwise(self, output: str, formula: Formula, *inputs: str) -> None:
        """A rule for when there is no better way."""
        if not self.has(output):
            self.add(output, formula, *inputs)


def inputs_of(routes: Iterable[Route]) -> set[str]:
    return {name for route in routes for rule in route.rules for name in rule.inputs}


def plan_route(
    given: frozenset[str], kind: Kind, configuration: str, per_pump: bool, phases: tuple[int, ...]
) -> Route:
    """`phases` is for the whole set, for pump 1 and for pump 2."""
    route = Route(given)
    route.otherwise("density", water.density_from_specific_gravity, "specific_gravity")
    route.otherwise("density", pumps.ratio, "specific_weight", "gravity")
    route.otherwise("density", water.density, "temperature")
    _gauge_forms(route)
    _u_tubes(route, kind)
    _collected(route)
    _flow_meters(route)
    _flow(route, configuration)
    if kind == "pipe":
        _pipe(route)
        return route
    _pressure_rise(route, configuration)
    _head(route, configuration, per_pump)
    _belt(route)
    _power_meters(route)
    _drive(route, configuration, phases)
    route.add("hydraulic_power", pumps.hydraulic_power, "density", "gravity", "flow", "head")
    route.add("efficiency", pumps.ratio, "hydraulic_power", "shaft_power")
    route.add("overall_efficiency", pumps.ratio, "hydraulic_power", "electric_power")
    if kind == "centrifugal" and configuration not in ARRANGEMENTS:
        _coefficients(route)
    if kind == "displacement":
        _swept_volume(route)
    return route


def _u_tubes(route: Route, kind: Kind) -> None:
    liquid = ("manometer_density", "density", "gravity")
    route.otherwise(liquid[0], water.density_from_specific_gravity, "manometer_specific_gravity")
    across = "pressure_drop" if kind == "pipe" else "pressure_rise"
    for tube, pressure in (("manometer", across), ("restriction", "restriction_drop")):
        route.add(f"{tube}_deflection", meters.distance, f"{tube}_left", f"{tube}_right")
        route.add(pressure, meters.u_tube_pressure, f"{tube}_deflection", *liquid)


def _collected(route: Route) -> None:
    route.add("collected_mass", pumps.difference, "final_mass", "initial_mass")
    route.add("collected_volume", pumps.difference, "final_volume", "initial_volume")
    route.add("level_rise", meters.distance, "final_level", "initial_level")
    route.otherwise("tank_area", pumps.product, "tank_length", "tank_width")
    route.otherwise("tank_area", meters.circle_area, "tank_diameter")
    route.add("collected_volume", pumps.product, "tank_area", "level_rise")


def _flow_meters(route: Route) -> None:
    route.add("restriction_drop", pumps.difference, "approach_pressure", "throat_pressure")
    if route.has("restriction_drop"):
        route.otherwise("throat_area", meters.circle_area, "throat_diameter")
        bore = route.first("approach_diameter", "pipe_diameter")
        route.otherwise("approach_area", meters.circle_area, bore)
    areas = ("discharge_coefficient", "throat_area", "approach_area")
    route.add("flow", meters.restriction_flow, *areas, "restriction_drop", "density")
    route.add("notch_head", pumps.difference, "notch_level", "crest_level")
    notch = ("discharge_coefficient", "notch_angle", "notch_head", "gravity")
    route.add("flow", meters.notch_flow, *notch)
    route.add("meter_signal", pumps.difference, "meter_reading", "meter_zero")
    signal = route.first("meter_signal", "meter_reading")
    if route.has("meter_exponent"):
        route.add("flow", meters.power_law, "meter_coefficient", signal, "meter_exponent")
    else:
        terms = ("meter_offset", "meter_coefficient", "meter_square", "meter_cube")
        route.add("flow", meters.polynomial, *terms, signal)


def _flow(route: Route, configuration: str) -> None:
    route.add("flow", pumps.flow_from_timed_mass, "collected_mass", "density", "time")
    if route.has("collected_mass", "time", "mass_flow"):
        route.add("mass_flow", pumps.ratio, "collected_mass", "time")
    route.add("flow", pumps.ratio, "collected_volume", "time")
    if "flow" not in route.computed:
        route.add("flow", pumps.ratio, "mass_flow", "density")
    if configuration == "parallel":
        route.otherwise("flow", pumps.total, "flow_1", "flow_2")
    elif configuration:
        if configuration == "series":
            route.otherwise("flow", pumps.mean, "flow_1", "flow_2")
        route.otherwise("flow", pumps.same, route.first("flow_1", "flow_2"))
    elif not route.has("flow_1", "flow_2"):
        route.otherwise("flow", pumps.same, route.first("flow_1", "flow_2"))


def _gauge_forms(route: Route) -> None:
    """Bring every gauge to a gauge pressure, whatever it was marked in."""
    for key in sorted(route.given):
        name, _, form = key.partition(":")
        if form == "absolute":
            route.add(name, pumps.difference, key, "atmospheric_pressure")
        elif form == "as_head" and base_name(name) in GAUGES:
            route.add(name, pumps.pressure_from_head, key, "density", "gravity")
    for pump in ("", "_1", "_2"):
        route.add(f"inlet_pressure{pump}", pumps.pressure_from_vacuum, f"inlet_vacuum{pump}")


def _pipe(route: Route) -> None:
    route.otherwise("viscosity", pumps.product, "kinematic_viscosity", "density")
    route.otherwise("viscosity", water.viscosity, "temperature")
    route.add("pressure_drop", pumps.difference, "inlet_pressure", "outlet_pressure")
    route.add("pressure_drop", pumps.same, "head_loss:as_pressure")
    route.add("pressure_drop", pumps.pressure_from_head, "head_loss", "density", "gravity")
    route.add("head_loss", pumps.head_from_pressure, "pressure_drop", "density", "gravity")
    if route.has("flow"):
        route.add("velocity", pumps.mean_velocity, "flow", "pipe_diameter")
    else:
        route.add("flow", pipes.flow_from_velocity, "velocity", "pipe_diameter")
    route.add("reynolds", pipes.reynolds, "density", "velocity", "pipe_diameter", "viscosity")
    pipe = ("pressure_drop", "pipe_diameter", "density", "pipe_length", "velocity")
    route.add("friction_factor", pipes.measured_friction_factor, *pipe)
    if route.has("fanning_factor", "friction_factor"):
        route.add("fanning_factor", pipes.fanning_from_darcy, "friction_factor")
    else:
        route.add("friction_factor", pipes.darcy_from_fanning, "fanning_factor")
    route.otherwise("relative_roughness", pumps.ratio, "roughness", "pipe_diameter")
    route.add("friction_factor_theory", pipes.moody_factor, "reynolds", "relative_roughness")


def _pressure_rise(route: Route, configuration: str) -> None:
    """Each pump's rise, then the set's. Pumps in a pair may share a gauge."""
    series = configuration == "series"
    for pump in ("_1", "_2"):
        inlet, outlet = f"inlet_pressure{pump}", f"outlet_pressure{pump}"
        if route.has(inlet) or route.has(outlet) or series:
            upstream = "outlet_pressure_1" if series and pump == "_2" else "inlet_pressure"
            downstream = "inlet_pressure_2" if series and pump == "_1" else "outlet_pressure"
            ends = route.first(outlet, downstream), route.first(inlet, upstream)
            route.add(f"pressure_rise{pump}", pumps.difference, *ends)
        for form, formula in ((":as_pressure", pumps.same), ("", pumps.pressure_from_head)):
            inputs = (f"head{pump}{form}",) if form else (f"head{pump}", "density", "gravity")
            route.otherwise(f"pressure_rise{pump}", formula, *inputs)
        rise = (f"pressure_rise{pump}", "density", "gravity")
        route.add(f"pressure_head{pump}", pumps.head_from_pressure, *rise)
    route.add("pressure_rise", pumps.difference, "outlet_pressure", "inlet_pressure")
    if series:
        route.otherwise("pressure_rise", pumps.total, "pressure_rise_1", "pressure_rise_2")
        ends = route.first("outlet_pressure_2", "outlet_pressure"), "inlet_pressure_1"
        route.otherwise("pressure_rise", pumps.difference, *ends)
        route.otherwise("pressure_rise", pumps.difference, "outlet_pressure_2", "inlet_pressure")
    elif configuration == "parallel":
        route.otherwise("pressure_rise", pumps.mean, "pressure_rise_1", "pressure_rise_2")
    else:
        route.otherwise(
            "pressure_rise", pumps.same, route.first("pressure_rise_1", "pressure_rise_2")
        )


def _head(route: Route, configuration: str, per_pump: bool) -> None:
    if not route.has("pressure_rise"):
        route.otherwise("head", pumps.head_from_pressure, "head:as_pressure", "density", "gravity")
        return
    route.add("pressure_head", pumps.head_from_pressure, "pressure_rise", "density", "gravity")
    flow, height = "flow", "gauge_height"
    route.otherwise(height, pumps.difference, "outlet_height", "inlet_height")
    if route.has("inlet_diameter", "outlet_diameter"):
        if per_pump and configuration == "parallel":
            route.add(flow := "pump_flow", pumps.half, "flow")
        route.add("inlet_velocity", pumps.mean_velocity, flow, "inlet_diameter")
        route.add("outlet_velocity", pumps.mean_velocity, flow, "outlet_diameter")
    velocities = ("outlet_velocity", "inlet_velocity", "gravity")
    if per_pump and configuration == "series":
        route.add("pump_velocity_head", pumps.velocity_head, *velocities)
        route.add("velocity_head", pumps.double, "pump_velocity_head")
    else:
        route.add("velocity_head", pumps.velocity_head, *velocities)
    two_pairs_of_gauges = any(
        rule.output == "pressure_rise" and rule.formula is pumps.total for rule in route.rules
    )
    shared_gauge = route.has("outlet_pressure_1") != route.has("inlet_pressure_2")
    if two_pairs_of_gauges and not shared_gauge and route.has(height):
        route.add(height := "total_gauge_height", pumps.double, "gauge_height")
    terms = [name for name in ("pressure_head", height, "velocity_head") if route.has(name)]
    formulas: tuple[Formula, ...] = (pumps.same, pumps.total, pumps.total_head)
    route.add("head", formulas[len(terms) - 1], *terms)


def _belt(route: Route) -> None:
    """A torque goes with the speed of the shaft that it was read on."""
    route.otherwise("drive_ratio", pumps.ratio, "pump_pulley", "motor_pulley")
    if route.has("speed"):
        route.otherwise("motor_speed", pumps.product, "speed", "drive_ratio")
    else:
        route.add("speed", pumps.ratio, "motor_speed", "drive_ratio")
    if route.has("motor_speed"):  # a dynamometer cradles the motor
        route.add("motor_torque", pumps.dynamometer_torque, "dyno_mass", "gravity", "dyno_arm")
        route.add("motor_torque", pumps.product, "dyno_force", "dyno_arm")
    at_the_motor = "motor_power" if route.has("drive_efficiency") else "shaft_power"
    route.add(at_the_motor, pumps.product, "motor_torque", "motor_speed")


def _power_meters(route: Route) -> None:
    summed = "wattmeter_reading" if route.has("wattmeter_factor") else "electric_power"
    route.add(summed, pumps.total, "first_wattmeter", "second_wattmeter")
    route.add("electric_power", pumps.product, "wattmeter_reading", "wattmeter_factor")
    timed = ("energy_meter_turns", "energy_meter_constant", "energy_meter_time")
    route.add("electric_power", meters.energy_meter_power, *timed)


def _swept_volume(route: Route) -> None:
    route.add("swept_area", pumps.swept_area, "acting_sides", "piston_diameter", "rod_diameter")
    route.otherwise("displacement", pumps.swept_volume, "cylinders", "swept_area", "stroke")
    route.add("theoretical_flow", pumps.theoretical_flow, "displacement", "speed")
    route.add("slip", pumps.slip, "flow", "theoretical_flow")


def _drive(route: Route, configuration: str, phases: tuple[int, ...]) -> None:
    pair = configuration in ARRANGEMENTS
    for pump, count in (("_1", phases[1]), ("_2", phases[2]), ("", phases[0])):

        def own(*names: str, pump: str = pump) -> list[str]:
            return [route.first(f"{name}{pump}", name) for name in names]

        def read(*names: str, pump: str = pump) -> bool:
            return any(route.has(f"{name}{pump}") for name in names)

        if not pump:
            for power in ("electric_power", "shaft_power"):
                if pair:
                    route.add(power, pumps.total, f"{power}_1", f"{power}_2")
                else:
                    route.add(power, pumps.same, route.first(f"{power}_1", f"{power}_2"))
            if pair:
                route.otherwise("speed", pumps.mean, "speed_1", "speed_2")
            else:
                route.otherwise("speed", pumps.same, route.first("speed_1", "speed_2"))
        if read("dyno_mass", "dyno_force", "dyno_arm") and not route.has("motor_torque"):
            mass, force, arm = own("dyno_mass", "dyno_force", "dyno_arm")
            route.add(f"torque{pump}", pumps.dynamometer_torque, mass, "gravity", arm)
            route.add(f"torque{pump}", pumps.product, force, arm)
        if read("current"):
            formula = pumps.three_phase_power if count == 3 else pumps.one_phase_power
            route.add(f"electric_power{pump}", formula, *own("voltage", "current", "power_factor"))
        if read("direct_current"):
            route.add(f"electric_power{pump}", pumps.product, *own("voltage", "direct_current"))
        route.add(f"shaft_power{pump}", pumps.product, f"torque{pump}", *own("speed"))
        motor = (*own("motor_efficiency"), f"electric_power{pump}")
        if not pump and route.has("drive_efficiency"):
            route.otherwise("motor_power", pumps.product, *motor)
            route.otherwise("shaft_power", pumps.product, "drive_efficiency", "motor_power")
        route.otherwise(f"shaft_power{pump}", pumps.product, *motor)


def _coefficients(route: Route) -> None:
    route.add("tip_speed", similarity.tip_speed, "speed", "impeller_diameter")
    rim = ("flow", "impeller_diameter", "blade_height", "blade_count", "blade_thickness")
    route.add("radial_velocity", similarity.radial_velocity, *rim)
    route.add("flow_coefficient", pumps.ratio, "radial_velocity", "tip_speed")
    route.add("head_coefficient", similarity.head_coefficient, "head", "gravity", "tip_speed")
    if not route.has("radial_velocity"):
        size = ("speed", "impeller_diameter")
        route.add("flow_number", similarity.flow_number, "flow", *size)
        route.add("head_number", similarity.head_number, "head", "gravity", *size)
        route.add("power_number", similarity.power_number, "shaft_power", "density", *size)


def speed_correction(kind: Kind) -> list[Rule]:
    """Move a point from the speed at which it was read to its curve's nominal speed."""
    rules = [
        Rule("speed_ratio", pumps.ratio, ("nominal_speed", "speed")),
        Rule("flow", pumps.product, ("flow", "speed_ratio")),
    ]
    powers = ("hydraulic_power", "shaft_power", "electric_power")
    if kind == "displacement":  # the head is the system's, and only the flow follows the speed
        following = ("theoretical_flow", *powers)
        return rules + [Rule(name, pumps.product, (name, "speed_ratio")) for name in following]
    squared, cubed = similarity.head_at_speed, similarity.power_at_speed
    rules += [Rule(name, squared, (name, "speed_ratio")) for name in ("head", "torque")]
    return rules + [Rule(name, cubed, (name, "speed_ratio")) for name in powers]
