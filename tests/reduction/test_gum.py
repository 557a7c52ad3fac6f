"""The GUM method against GTC, on every route, with the formulas written out again here."""

import math

import GTC
import pytest
from chemicals.iapws import iapws97_region1_rho
from chemicals.viscosity import mu_IAPWS
from scipy import stats

from lib.quantities import COLLECTED, quantity
from lib.reduction.uncertainty import limit
from lib.units import units_of
from lib.views.shared.budget import point_budget_view
from lib.views.shared.working import working_view
from tests.support import GRAVITY, reduce, report_of, work

RHO, G = 998.0, GRAVITY
TYPICAL = {
    "flow_1": 0.002,
    "flow_2": 0.003,
    "specific_gravity": 0.87,
    "flow": 0.002,
    "mass_flow": 2,
    "collected_mass": 40,
    "collected_volume": 0.04,
    "time": 20,
    "head": 9,
    "pressure_rise": 9e4,
    "inlet_pressure": -1e4,
    "inlet_vacuum": 1e4,
    "outlet_pressure": 8e4,
    "gauge_height": 0.3,
    "inlet_diameter": 0.04,
    "outlet_diameter": 0.025,
    "inlet_velocity": 1,
    "outlet_velocity": 3,
    "speed": 300,
    "torque": 1.2,
    "dyno_mass": 1.5,
    "dyno_force": 15,
    "dyno_arm": 0.08,
    "voltage": 230,
    "current": 2,
    "power_factor": 0.8,
    "motor_efficiency": 0.7,
    "electric_power": 500,
    "impeller_diameter": 0.11,
    "blade_height": 0.009,
    "blade_thickness": 0.008,
    "temperature": 318,
    "pressure_drop": 5000,
    "head_loss": 0.5,
    "pipe_diameter": 0.03,
    "pipe_length": 2,
    "viscosity": 1e-3,
    "pressure_rise_1": 9e4,
    "pressure_rise_2": 8e4,
    "tank_length": 0.5,
    "tank_width": 0.4,
    "tank_diameter": 0.6,
    "level_rise": 0.1,
    "initial_level": 0.12,
    "final_level": 0.31,
    "restriction_drop": 2000,
    "restriction_deflection": 0.08,
    "approach_diameter": 0.04,
    "throat_diameter": 0.02,
    "discharge_coefficient": 0.62,
    "notch_level": 0.2,
    "crest_level": 0.09,
    "notch_angle": 1.5,
    "meter_reading": 40,
    "meter_zero": 3,
    "meter_coefficient": 1e-4,
    "meter_exponent": 0.52,
    "meter_offset": 2e-5,
    "meter_square": 3e-7,
    "manometer_left": 0.42,
    "manometer_right": 0.13,
    "manometer_specific_gravity": 13.5,
    "first_wattmeter": 700,
    "second_wattmeter": -90,
    "wattmeter_factor": 2,
    "energy_meter_time": 28,
    "energy_meter_constant": 3.3e-4,
    "direct_current": 2,
    "torque_1": 1.2,
    "torque_2": 1.4,
    "speed_1": 300,
    "speed_2": 290,
    "motor_speed": 150,
    "motor_torque": 4,
    "motor_pulley": 0.2,
    "pump_pulley": 0.1,
    "drive_efficiency": 0.9,
    "velocity": 2,
    "kinematic_viscosity": 4e-5,
    "fanning_factor": 0.007,
    "reynolds": 2e4,
    "piston_diameter": 0.04,
    "stroke": 0.02,
    "rod_diameter": 0.012,
}


def speed_in(flow, bore):
    return 4 * flow / math.pi / bore**2


def velocity_head(x, flow):
    return (
        (speed_in(flow, x["outlet_diameter"]) ** 2 - speed_in(flow, x["inlet_diameter"]) ** 2)
        / 2
        / G
    )


def through(function, x):
    """A library function of an uncertain number, by a five-point derivative."""
    at, h = x.x, 0.05
    slope = (
        (8 * (function(at + h) - function(at - h)) - function(at + 2 * h) + function(at - 2 * h))
        / 12
        / h
    )
    return function(at) + slope * (x - at)


def density(kelvin):
    return iapws97_region1_rho(kelvin, 101325)


def water_power(x):
    return RHO * G * x["flow"] * x["head"]


def electric(x):
    return x["voltage"] * x["current"] * x["power_factor"]


def area(bore):
    return math.pi * bore**2 / 4


def restricted(x, drop):
    ratio = x["throat_diameter"] / x["approach_diameter"]
    ideal = area(x["throat_diameter"]) * GTC.sqrt(2 * drop / RHO / (1 - ratio**4))
    return x["discharge_coefficient"] * ideal


def under_water(x, deflection):
    return (1000 * x["manometer_specific_gravity"] - RHO) * G * deflection


def swept(x):
    both_sides = 2 * area(x["piston_diameter"]) - area(x["rod_diameter"])
    return 3 * both_sides * x["stroke"] * x["speed"] / math.tau


RESTRICTION = "approach_diameter throat_diameter discharge_coefficient head"
PISTON = "flow head speed piston_diameter stroke rod_diameter"
TRIPLEX = "cylinders = 3\nacting_sides = 2"
BORES = "inlet_diameter outlet_diameter"
PAIR = f"flow pressure_rise_1 pressure_rise_2 {BORES}"
PIPE = "flow pipe_diameter pipe_length"
ROUTES = {
    "two meters": (
        "flow_1 flow_2 head",
        'configuration = "parallel"',
        "flow",
        lambda x: x["flow_1"] + x["flow_2"],
    ),
    "oil": (
        "mass_flow specific_gravity head",
        "",
        "flow",
        lambda x: x["mass_flow"] / x["specific_gravity"] / 1000,
    ),
    "mass flow": ("mass_flow head", "", "flow", lambda x: x["mass_flow"] / RHO),
    "timed mass": (
        "collected_mass time head",
        "",
        "flow",
        lambda x: x["collected_mass"] / RHO / x["time"],
    ),
    "timed volume": (
        "collected_volume time head",
        "",
        "flow",
        lambda x: x["collected_volume"] / x["time"],
    ),
    "two gauges": (
        f"flow inlet_pressure outlet_pressure gauge_height {BORES}",
        "",
        "head",
        lambda x: (
            (x["outlet_pressure"] - x["inlet_pressure"]) / RHO / G
            + x["gauge_height"]
            + velocity_head(x, x["flow"])
        ),
    ),
    "vacuum": (
        "flow inlet_vacuum outlet_pressure",
        "",
        "head",
        lambda x: (x["outlet_pressure"] + x["inlet_vacuum"]) / RHO / G,
    ),
    "velocities": (
        "flow pressure_rise inlet_velocity outlet_velocity",
        "",
        "head",
        lambda x: (
            x["pressure_rise"] / RHO / G
            + (x["outlet_velocity"] ** 2 - x["inlet_velocity"] ** 2) / 2 / G
        ),
    ),
    "warm water": (
        "flow pressure_rise temperature",
        "",
        "head",
        lambda x: x["pressure_rise"] / through(density, x["temperature"]) / G,
    ),
    "series": (
        PAIR,
        'configuration = "series"',
        "head",
        lambda x: (
            (x["pressure_rise_1"] + x["pressure_rise_2"]) / RHO / G
            + 2 * velocity_head(x, x["flow"])
        ),
    ),
    "parallel": (
        PAIR,
        'configuration = "parallel"',
        "head",
        lambda x: (
            (x["pressure_rise_1"] + x["pressure_rise_2"]) / 2 / RHO / G
            + velocity_head(x, x["flow"] / 2)
        ),
    ),
    "torque": (
        f"flow pressure_rise torque speed {BORES}",
        "",
        "efficiency",
        lambda x: (
            x["flow"]
            * (x["pressure_rise"] + RHO * G * velocity_head(x, x["flow"]))
            / x["torque"]
            / x["speed"]
        ),
    ),
    "dynamometer": (
        "flow head dyno_mass dyno_arm speed",
        "",
        "efficiency",
        lambda x: water_power(x) / (x["dyno_mass"] * G * x["dyno_arm"] * x["speed"]),
    ),
    "load cell": (
        "flow head dyno_force dyno_arm",
        "",
        "torque",
        lambda x: x["dyno_force"] * x["dyno_arm"],
    ),
    "one phase": (
        "flow head voltage current power_factor",
        "",
        "overall_efficiency",
        lambda x: water_power(x) / electric(x),
    ),
    "three phases": (
        "flow head voltage current power_factor motor_efficiency",
        "phases = 3",
        "efficiency",
        lambda x: water_power(x) / (math.sqrt(3) * electric(x) * x["motor_efficiency"]),
    ),
    "wattmeter": (
        "flow head electric_power",
        "",
        "overall_efficiency",
        lambda x: water_power(x) / x["electric_power"],
    ),
    "flow coefficient": (
        "flow head speed impeller_diameter blade_height blade_thickness",
        "blade_count = 5",
        "flow_coefficient",
        lambda x: (
            2
            * x["flow"]
            / x["blade_height"]
            / (math.pi * x["impeller_diameter"] - 5 * x["blade_thickness"])
            / x["speed"]
            / x["impeller_diameter"]
        ),
    ),
    "head coefficient": (
        "flow head speed impeller_diameter",
        "",
        "head_coefficient",
        lambda x: 4 * G * x["head"] / (x["speed"] * x["impeller_diameter"]) ** 2,
    ),
    "oblong tank": (
        "tank_length tank_width level_rise time head",
        "",
        "flow",
        lambda x: x["tank_length"] * x["tank_width"] * x["level_rise"] / x["time"],
    ),
    "round tank, two levels": (
        "tank_diameter initial_level final_level time head",
        "",
        "flow",
        lambda x: area(x["tank_diameter"]) * (x["final_level"] - x["initial_level"]) / x["time"],
    ),
    "orifice": (
        f"restriction_drop {RESTRICTION}",
        "",
        "flow",
        lambda x: restricted(x, x["restriction_drop"]),
    ),
    "venturi on a U-tube": (
        f"restriction_deflection manometer_specific_gravity {RESTRICTION}",
        "",
        "flow",
        lambda x: restricted(x, under_water(x, x["restriction_deflection"])),
    ),
    "V-notch": (
        "notch_level crest_level notch_angle discharge_coefficient head",
        "",
        "flow",
        lambda x: (
            8
            / 15
            * x["discharge_coefficient"]
            * math.sqrt(2 * G)
            * GTC.tan(x["notch_angle"] / 2)
            * (x["notch_level"] - x["crest_level"]) ** 2.5
        ),
    ),
    "a meter's power law": (
        "meter_reading meter_zero meter_coefficient meter_exponent head",
        "",
        "flow",
        lambda x: (
            x["meter_coefficient"] * (x["meter_reading"] - x["meter_zero"]) ** x["meter_exponent"]
        ),
    ),
    "a meter's polynomial": (
        "meter_reading meter_offset meter_coefficient meter_square head",
        "",
        "flow",
        lambda x: (
            x["meter_offset"]
            + x["meter_reading"] * (x["meter_coefficient"] + x["meter_square"] * x["meter_reading"])
        ),
    ),
    "U-tube": (
        "flow manometer_left manometer_right manometer_specific_gravity",
        "",
        "head",
        lambda x: under_water(x, x["manometer_left"] - x["manometer_right"]) / RHO / G,
    ),
    "two wattmeters": (
        "flow head first_wattmeter second_wattmeter wattmeter_factor",
        "",
        "electric_power",
        lambda x: (x["first_wattmeter"] + x["second_wattmeter"]) * x["wattmeter_factor"],
    ),
    "energy meter": (
        "flow head energy_meter_time energy_meter_constant",
        "energy_meter_turns = 5",
        "electric_power",
        lambda x: 5 / x["energy_meter_constant"] / x["energy_meter_time"],
    ),
    "direct current": (
        "flow head voltage direct_current",
        "",
        "overall_efficiency",
        lambda x: water_power(x) / x["voltage"] / x["direct_current"],
    ),
    "a motor for each pump": (
        "flow head torque_1 torque_2 speed_1 speed_2",
        'configuration = "series"',
        "efficiency",
        lambda x: water_power(x) / (x["torque_1"] * x["speed_1"] + x["torque_2"] * x["speed_2"]),
    ),
    "belt, power": (
        "flow head motor_torque motor_speed drive_efficiency speed",
        "",
        "shaft_power",
        lambda x: x["motor_torque"] * x["motor_speed"] * x["drive_efficiency"],
    ),
    "belt, speed": (
        "flow head motor_speed motor_pulley pump_pulley",
        "",
        "speed",
        lambda x: x["motor_speed"] * x["motor_pulley"] / x["pump_pulley"],
    ),
    "piston": (PISTON, TRIPLEX, "theoretical_flow", swept),
    "slip": (PISTON, TRIPLEX, "slip", lambda x: 1 - x["flow"] / swept(x)),
    "velocity for flow": (
        "velocity pipe_diameter pipe_length head_loss",
        "",
        "flow",
        lambda x: x["velocity"] * area(x["pipe_diameter"]),
    ),
    "kinematic viscosity": (
        f"{PIPE} head_loss kinematic_viscosity",
        "",
        "reynolds",
        lambda x: (
            speed_in(x["flow"], x["pipe_diameter"]) * x["pipe_diameter"] / x["kinematic_viscosity"]
        ),
    ),
    "Re and f alone": (
        "reynolds fanning_factor",
        "",
        "friction_factor",
        lambda x: 4 * x["fanning_factor"],
    ),
    "pressure drop": (
        f"{PIPE} pressure_drop",
        "",
        "friction_factor",
        lambda x: (
            2
            * x["pipe_diameter"]
            * x["pressure_drop"]
            / RHO
            / x["pipe_length"]
            / speed_in(x["flow"], x["pipe_diameter"]) ** 2
        ),
    ),
    "head loss": (
        f"{PIPE} head_loss",
        "",
        "friction_factor",
        lambda x: (
            2
            * G
            * x["pipe_diameter"]
            * x["head_loss"]
            / x["pipe_length"]
            / speed_in(x["flow"], x["pipe_diameter"]) ** 2
        ),
    ),
    "Reynolds number": (
        f"{PIPE} head_loss temperature",
        "",
        "reynolds",
        lambda x: (
            speed_in(x["flow"], x["pipe_diameter"])
            * x["pipe_diameter"]
            * through(lambda t: density(t) / mu_IAPWS(t, density(t)), x["temperature"])
        ),
    ),
}


def bounded(half_width):
    return GTC.ureal(0, GTC.type_b.uniform(abs(half_width)))


def expanded(result):
    return result.u * stats.t.ppf(0.975, result.df)


def both_ways(route):
    """Our reduction of a route's readings, and the same readings as GTC's numbers."""
    names, constants, *_ = ROUTES[route]
    kind = 'kind = "displacement"' if "stroke" in names else ""
    rig = ['uncertainty = "gum"', kind, "[inputs]", constants]
    if not {"temperature", "specific_gravity"} & set(names.split()):
        rig.append(f'density = "{RHO} kg/m^3"')
    cells, inputs = {}, {}
    for number, name in enumerate(names.split()):
        unit, typical = units_of(quantity(name).dimension)[0].label, TYPICAL[name]
        count = 1 if name in COLLECTED else 2 + number % 3
        trials = [typical * (1 + 0.004 * step**2) for step in range(count)]
        columns = {f"c{number}x{step}": trial for step, trial in enumerate(trials)}
        step = abs(typical) / 200
        accuracy = f'resolution = "{step} {unit.strip("-")}", errors = {{ gain = "0.3 %" }}'
        rig.append(f'{name} = {{ column = {list(columns)}, unit = "{unit}", {accuracy} }}')
        mean = GTC.type_a.estimate(trials) if count > 1 else GTC.ureal(typical, 0)
        inputs[name] = mean + bounded(step / 2) + bounded(0.003 * mean.x)
        cells |= columns
    sheet = f"{','.join(cells)}\n{','.join(map(repr, cells.values()))}\n"
    return reduce(sheet, "\n".join(rig)), inputs


@pytest.mark.parametrize("route", ROUTES)
def test_route(route):
    *_, result, formula = ROUTES[route]
    reduction, inputs = both_ways(route)
    ours, theirs = reduction.points[0][result], formula(inputs)
    assert (ours.n, limit(ours)) == pytest.approx((theirs.x, expanded(theirs)), rel=1e-9, abs=0)


@pytest.mark.parametrize("route", ROUTES)
def test_a_routes_working_and_budget_can_be_shown(route):
    result, (reduction, inputs) = ROUTES[route][2], both_ways(route)
    point = reduction.points[0]
    working = working_view(reduction, point, result, "lab")
    report = report_of(work("Q (L/s),H (m)\n1,2"), working)
    shown = report.partition("<script>")[0].partition("<h2>")[2]
    assert "<math" in shown and "\\" not in shown and "nan<" not in shown
    (bars,) = point_budget_view(point, result, None, "", 1.0, "lab").charts
    assert any(quantity(name).label in str(bars.specification()) for name in inputs)


def test_a_transducer_and_an_absolute_sensor():
    rig = f"""uncertainty = "gum"
    [inputs]
    density = "{RHO} kg/m^3"
    atmospheric_pressure = {{ value = "99 kPa", errors = {{ barometer = "0.2 kPa" }} }}
    inlet_pressure = {{ resolution = "1 kPa" }}
    [inputs.outlet_pressure]
    calibration = "50 kPa/V"
    zero = "0.1 V"
    full_scale = "5 V"
    errors = {{ drift = "0.5 %FS" }}"""
    sheet = "Point,Q (L/s),Inlet (kPa abs),Outlet (V)\n1,1,90,2.11\n1,1,90,2.13\n1,1,90,2.10\n"
    ours = reduce(sheet, rig).points[0]["head"]
    outlet = 5e4 * (GTC.type_a.estimate([2.11, 2.13, 2.10]) + bounded(0.025) - 0.1)
    theirs = (outlet - (9e4 + bounded(500)) + 99e3 + bounded(200)) / RHO / G
    assert (ours.n, limit(ours)) == pytest.approx((theirs.x, expanded(theirs)), rel=1e-9, abs=0)


def test_the_zero_head_flow():
    heads, flows = [5, 10, 20, 30, 40], [0.993, 0.978, 0.962, 0.939, 0.921]
    sheet = "H (m),Q (L/s)\n" + "".join(f"{h},{q}\n" for h, q in zip(heads, flows, strict=True))
    rig = (
        'kind = "displacement"\nuncertainty = "gum"\n[inputs]\nflow = { errors = { meter = "0.004'
        ' L/s" } }'
    )
    ours = reduce(sheet, rig).points[0]["zero_head_flow"]
    theirs = (GTC.type_a.line_fit(heads, flows).intercept + bounded(0.004)) / 1000
    assert (ours.n, limit(ours)) == pytest.approx((theirs.x, expanded(theirs)), rel=1e-9, abs=0)
