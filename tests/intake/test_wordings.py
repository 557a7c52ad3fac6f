"""One thing on a made-up sheet, worded in several ways or so that it could be mistaken."""

import pytest

from tests.intake.made_up import GAUGES, HEAD
from tests.support import reduce, values, warnings


@pytest.mark.parametrize(
    "stated",
    [
        "出口表高于进口表 (m),0.35",
        "Static head between gauges,0.35,m",
        "Suction gauge is 0.35 m below the delivery gauge",
        "Prise de sortie 35 cm plus haute que l'entrée",
        "Tomada de recalque 35 cm mais alta que a de sucção",
        "Manometerabstand,350,mm",
        "Zs = 0.10 m; Zd = 0.45 m",
        "Outlet gauge height above floor,1.0,m\nInlet gauge height above floor,0.65,m",
        "Suction gauge height above pump axis,0.1,m\nDelivery gauge height above pump axis,0.45,m",
    ],
)
def test_ways_to_state_the_gauge_height(stated):
    assert values(reduce(f"{stated}\n\n{GAUGES}"), "head")[0] == pytest.approx(HEAD + 0.35)


@pytest.mark.parametrize("datum", ["", "above the floor"])
def test_one_gauges_height_alone_is_asked_about(datum):
    sheet = f"Suction gauge height {datum} = 0.1 m\n{GAUGES}"
    assert "only the inlet" in warnings(reduce(sheet))[0]


@pytest.mark.parametrize(
    ("country", "litres"), [("US", 3.785412), ("UK", 4.54609), ("Imp.", 4.54609)]
)
@pytest.mark.parametrize(
    "header",
    [
        "Outlet flow, {} gal/min",
        "Flow GPM ({})",
        "Flow ({} gal/min)",
        "Flow (gal/min, {})",
        "Q [{} gallons per minute]",
    ],
)
def test_a_gallon_is_its_countrys(header, country, litres):
    reduction = reduce(f'"{header.format(country)}",H (m)\n10,5\n20,4\n')
    assert values(reduction, "flow")[0] == pytest.approx(10 * litres / 60_000)


@pytest.mark.parametrize("header", ["Leckölstrom", "Case drain flow", "Bleed flow"])
def test_a_leaks_flow_is_no_second_curve(header):
    sheet = f"dP (bar),Flow (L/min),{header} (L/min),Volumetric efficiency (%)\n"
    sheet += "50,27.6,0.3,98.9\n100,27.2,0.7,97.5\n150,26.8,1.1,96.1\n"
    assert values(reduce(sheet), "flow") == pytest.approx([q / 60_000 for q in (27.6, 27.2, 26.8)])


def test_a_formula_states_no_constant():
    assert "mass" not in reduce(f"Q = C × A × √(2 g Δh)\n{GAUGES}").readings.summary


def test_a_column_headed_w_is_a_power_where_nothing_was_timed():
    reduction = reduce("Q (L/s),H (m),W\n1,10,300\n2,8,350\n")
    assert any("power" in warning for warning in warnings(reduction))
