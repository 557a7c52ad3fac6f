import pytest

from lib.analysis.performance import Fitting
from lib.analysis.scenario import Scenario
from lib.examples import example
from lib.rig.system import ElementSpec, SystemSpec
from lib.views.system_curve.duty import selection_view
from lib.views.system_curve.operating_point import operating_view
from lib.views.system_curve.throttle_or_slow import throttle_or_slow_view
from tests.support import FOOT, GPM, curve_sheet, reduce, text_of


def scenario(points, lift, **more):
    reduction = reduce(curve_sheet(points))
    spec = SystemSpec(lift, elements=(ElementSpec(type="fitting", bore="50 mm", k=1),))
    return Scenario(reduction, spec, ((reduction.curves[0], 1.0),), **more)


DROOPING = [(q, 10 + 2 * q - 0.5 * q * q) for q in range(6)]


@pytest.mark.parametrize(
    ("lift", "message"),
    [
        ("13 m", "do not cross"),
        ("11 m", "cross twice"),
        ("2 m", "beyond the pump's measured range"),
    ],
)
def test_each_odd_crossing_is_said_plainly(lift, message):
    assert message in text_of(operating_view(scenario(DROOPING, lift), "lab"))


def test_a_system_fitted_to_readings_can_be_solved_and_throttled():
    measured = reduce(curve_sheet((q, 2 + q * q) for q in (0.5, 1, 2, 3)))
    fitted = scenario(
        [(q, 20 - q * q) for q in range(5)], "0 m", measured=measured, fit_measured=True
    )
    assert fitted.running.flow.n == pytest.approx(0.003)
    assert throttle_or_slow_view(fitted, 0.002, "lab").headlines[1].value.startswith("70.7 ±")


@pytest.mark.parametrize(
    ("gallons_an_hour", "feet", "predicted", "measured"),
    [
        (260, 13, "Single, series and parallel", "Single, series and parallel"),
        (1300, 5, "Parallel", "None"),
    ],
)
def test_purdues_duties(gallons_an_hour, feet, predicted, measured):
    work = example("purdue_pumps")
    purdue = Scenario(
        work.reduction,
        work.rig.system,
        ((work.reduction.curves[0], 1.0),),
        fitting=Fitting("parabola"),
    )
    view = selection_view(purdue, gallons_an_hour / 60 * GPM, feet * FOOT, "1 in; 1/2 in", "us")
    assert [line.value for line in view.headlines] == [predicted, measured]
    if gallons_an_hour == 1300:
        parallel, (inch, half_inch) = view.tables[0].rows[2], view.tables[1].rows
        assert parallel[1].startswith("14.6 ±") and parallel[3].startswith("1.0 ±")
        assert inch[1] == "8.85 ft/s"  # 2.70 m/s
        assert (inch[4], half_inch[4]) == ("Parallel", "None")
