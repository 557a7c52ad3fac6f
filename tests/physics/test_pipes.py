import math

import pytest
from chemicals.iapws import iapws95_rho

from lib.physics import pipes, water
from lib.physics.fittings import FITTINGS


@pytest.mark.parametrize("roughness", [0, 1e-4, 0.02])
@pytest.mark.parametrize("reynolds", [4000, 3e4, 1e7])
def test_the_turbulent_factor_satisfies_colebrooks_equation(reynolds, roughness):
    root = math.sqrt(pipes.friction_factor(reynolds, roughness))
    assert 1 / root == pytest.approx(-2 * math.log10(roughness / 3.7 + 2.51 / reynolds / root))


@pytest.mark.parametrize("edge", [2000, 4000])
def test_friction_is_continuous_through_transition(edge):
    below, above = (pipes.friction_factor(edge + step, 1e-3) for step in (-1e-6, 1e-6))
    assert below == pytest.approx(above, rel=1e-8)


@pytest.mark.parametrize("kelvin", [274, 318.15, 370])
def test_water_agrees_with_the_scientific_formulation(kelvin):
    assert water.density(kelvin) == pytest.approx(iapws95_rho(kelvin, 101325), rel=3e-5)


def test_fittings_are_near_cranes_table_for_one_inch_pipe():
    table = {
        "elbow 90": 0.69,
        "gate valve": 0.18,
        "globe valve": 7.8,
        "sharp entrance": 0.5,
        "exit": 1,
    }
    assert {name: FITTINGS[name](0.0266) for name in table} == pytest.approx(table, rel=0.06)
    assert all(0 < k(0.0266) < 12 for k in FITTINGS.values())
