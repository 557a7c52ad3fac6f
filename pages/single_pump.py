"""Single Pump: head, power and efficiency against flow."""

from functools import partial

from lib.ui.data_panel import attachment_drop
from lib.ui.page import open_lab, run_lab
from lib.views import single_pump

lab = open_lab("single_pump")


def curves(shown: str) -> None:
    maker = lab.attached("maker")
    with lab.side():
        if maker and shown != "power" and not lab.toggle("maker", "Maker's curves", True):
            maker = None
        residuals = lab.toggle("residuals", "Residuals")
        with lab.fold("Fit"):
            fitting = lab.fitting()
    lab.show(single_pump.curves_view, lab.reduction, shown, fitting, maker, residuals)


def against_the_maker() -> None:
    with lab.side():
        attachment_drop(lab, "maker", "The maker's curve")
    lab.show(single_pump.maker_view, lab.reduction, lab.attached("maker"))


run_lab(
    lab,
    {
        "Head": partial(curves, "head"),
        "Power": partial(curves, "power"),
        "Efficiency": partial(curves, "efficiency"),
        "Against the maker": against_the_maker,
    },
)
