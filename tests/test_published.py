"""Results as the five source labs printed them, or as recomputed from their readings."""

import math

import pytest

from lib.analysis import pairs
from lib.analysis.displacement.adequacy import design_stage
from lib.analysis.performance import Fitting, Performance
from lib.analysis.similarity import collapse
from lib.analysis.similarity.impeller import shut_off_heads, triangle
from lib.examples import example
from lib.export.latex import working_latex
from lib.physics.formula import nominal
from lib.reduction.budget import budget
from lib.reduction.uncertainty import limit
from lib.views.shared.working import working_view
from tests.support import FOOT, GPM, PSI, case_rows, last_digit

ALBERTA = example("alberta_single").reduction
PAIRS = example("alberta_pairs").reduction
PURDUE = example("purdue_pumps").reduction


def as_printed(value, printed):
    return abs(value - float(printed)) <= last_digit(printed) * 1.0001


@pytest.mark.parametrize(
    ("reduction", "case"), [(ALBERTA, "weigh_tank_single"), (PAIRS, "weigh_tank_pairs_overall")]
)
def test_albertas_printed_tables(reduction, case):
    for point, row in zip(
        reduction.points, case_rows(f"published/{case}", "published.csv"), strict=True
    ):
        for name, printed in row.items():
            value = point[name.removesuffix("_u").removesuffix("_percent")]
            value = limit(value) if name.endswith("_u") else nominal(value)
            assert not printed or as_printed(value * (100 if "percent" in name else 1), printed), (
                name
            )


def test_efficiency_keeps_the_correlation_of_flow_and_head():
    assert 100 * limit(ALBERTA.points[0]["efficiency"]) == pytest.approx(0.95, abs=0.005)


def test_albertas_power_law():
    fit = Performance(ALBERTA.curves[1], fitting=Fitting("power")).head
    for value, printed in zip(fit.coefficients(1e-3), ("12.393", "0.1273", "2.484"), strict=True):
        assert as_printed(value.n, printed)


def test_purdues_three_curves():
    single = Performance(PURDUE.curves[0], fitting=Fitting("parabola"))
    a, b = single.head.coefficients(GPM, FOOT)
    assert as_printed(a.n, "24.834") and as_printed(b.n, "0.08684")
    for curve, wanted in zip(PURDUE.curves[1:], ((49.676, 0.1738), (24.838, 0.0217)), strict=True):
        head = pairs.predict(single, curve, overall=False).head
        assert (head(0) / FOOT, (head(0) - head(GPM)) / FOOT) == pytest.approx(wanted, rel=1e-3)


def test_albertas_predictions_at_equal_valve_position():
    parallel, series = (
        pairs.at_equal_valve(ALBERTA.curves[1], curve, True)[0] for curve in PAIRS.curves
    )
    found = [parallel.flow.n, parallel.head.n, series.flow.n, series.head.n]
    assert all(map(as_printed, found, ("0.009715", "7.81", "0.004858", "11.2")))


def test_an_overall_prediction_passes_through_the_doubled_point():
    """Four points fix a three-term fit closely, so the two ways of predicting must meet."""
    single = Performance(ALBERTA.curves[1], fitting=Fitting("power"))
    for curve, (flow, head) in zip(PAIRS.curves, ((0.009715, 7.81), (0.004858, 11.2)), strict=True):
        assert pairs.predict(single, curve, overall=True).head(flow) == pytest.approx(head, abs=0.1)


def test_albertas_shut_off_heads():
    ideal, (measured, was_read) = (
        shut_off_heads(ALBERTA.curves[2], gum=False).ideal,
        Performance(ALBERTA.curves[2]).shut_off(),
    )
    assert was_read
    assert (ideal, ideal / 2, measured.n) == pytest.approx((42.2, 21.1, 21.8), abs=0.05)


def test_albertas_trims_are_not_a_similar_family():
    reduction = example("alberta_maker_trims").reduction
    family = collapse.family(reduction)
    for point, row in zip(
        reduction.points, case_rows("published/maker_trims", "published.csv"), strict=True
    ):
        assert as_printed(
            family.fixed.coordinates[point][0].n, row["flow_coefficient_blades_fixed"]
        )
        assert as_printed(
            family.scaled.coordinates[point][0].n, row["flow_coefficient_blades_scaled"]
        )
    assert (family.fixed.residual, family.scaled.residual) == pytest.approx(
        (0.0267, 0.0337), abs=5e-5
    )
    assert family.kinship is collapse.Kinship.TRIMS


def test_a_family_that_is_similar_gets_the_opposite_verdict():
    family = collapse.family(example("simulated_family").reduction)
    assert family.kinship is collapse.Kinship.SIMILAR


def test_the_velocity_triangle_closes_on_the_blade_angle():
    sides = triangle(ALBERTA.points[0], Performance(ALBERTA.curves[0]))
    angle = math.atan2(sides.radial.n, sides.tip - sides.ideal_whirl.n)
    assert math.degrees(angle) == pytest.approx(33)


def test_the_rotary_manuals_worked_row():
    reduction = example("rotary_worked_row").reduction
    point, horsepower = reduction.points[0], 745.69987
    ours = {
        "inlet_inHg_u": limit(point["inlet_pressure"]) / 3386.389,
        "outlet_psi_u": limit(point["outlet_pressure"]) / PSI,
        "torque_in_oz_u": limit(point["torque"]) / 0.00706155,
        "head_ft": point["head"].n / FOOT,
        "head_ft_u": limit(point["head"]) / FOOT,
        "water_hp": point["hydraulic_power"].n / horsepower,
        "water_hp_u": limit(point["hydraulic_power"]) / horsepower,
        "shaft_hp_u": limit(point["shaft_power"]) / horsepower,
    }
    for name, printed in case_rows("published/gear_sample_row", "published.csv")[0].items():
        assert abs(ours[name] - float(printed)) <= last_digit(printed) / 2, name
    shares = {name: round(100 * runs[0][1]) for name, runs in design_stage(reduction).items()}
    assert {n: share for n, share in shares.items() if share > 15} == {
        "inlet_pressure": 26,
        "outlet_pressure": 16,
    }


def test_the_working_and_budget_of_albertas_first_row():
    point = ALBERTA.points[0]
    text = working_latex(working_view(ALBERTA, point, None, "si").working)
    for shown in (
        r"28.78\ \mathrm{s}",
        r"\pm 0.55\ \mathrm{s}",
        r"0.003159\ \mathrm{m^3/s}",
        "2.64 m",
        "2.91 m",
        r"37.0 \%",
    ):
        assert shown in text
    assert [budget(point[name])[0].instrument for name in ("flow", "head")] == [
        "time",
        "pressure_rise",
    ]
