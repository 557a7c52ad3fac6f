"""Units on screen, and values rounded to their uncertainty."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from .quantities import DISPLAY, quantity
from .units import Unit, unit

UnitSystem = Literal["si", "lab", "us"]
UNIT_SYSTEMS: dict[UnitSystem, str] = {"si": "SI", "lab": "Lab metric", "us": "US"}
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class ChosenUnits:
    """A system, with other units for some lines of the glossary's `[display]`."""

    system: UnitSystem
    others: tuple[tuple[str, str], ...]


Units = UnitSystem | ChosenUnits


class Stated(str):
    """A number as it is shown. It keeps its figures for a file that wants numbers."""

    value: float
    limit: float | None
    unit: str

    @classmethod
    def of(cls, text: str, value: float, limit: float | None = None, unit: str = "") -> "Stated":
        stated = cls(f"{text} {unit}" if unit else text)
        stated.value, stated.limit, stated.unit = value, limit, unit
        return stated


@lru_cache(maxsize=1024)
def shown_unit(name: str, units: Units) -> Unit:
    line = quantity(name).shown
    if isinstance(units, ChosenUnits):
        label = dict(units.others).get(line)
        return unit(label) if label else shown_unit(name, units.system)
    return unit(DISPLAY[line][list(UNIT_SYSTEMS).index(units)])


def unit_label(name: str, units: Units) -> str:
    """The unit's label, or nothing for a pure number."""
    return shown_unit(name, units).label.strip("-")


def heading(name: str, units: Units, symbol: bool = False) -> str:
    """
    >>> heading("flow", "us", symbol=True)
    'Flow Q (gpm)'
    """
    found, label = quantity(name), unit_label(name, units)
    return f"{found.label}{f' {found.symbol}' if symbol else ''}{f' ({label})' if label else ''}"


def _power_of_ten(number: float) -> int:
    return math.floor(math.log10(abs(number))) if number else 0


def _times_ten(power: int) -> str:
    return f"×10{str(power).translate(_SUPERSCRIPT)}"


def _fixed(number: float, decimals: int) -> str:
    return f"{round(number, decimals) + 0.0:.{max(decimals, 0)}f}".replace("-", "−")


def significant(number: float, figures: int = 4, zeros: bool = False) -> str:
    """
    >>> significant(0.00315882), significant(1273456.0, 3), significant(2.5), significant(3e-7)
    ('0.003159', '1.27×10⁶', '2.5', '3×10⁻⁷')
    """
    if not math.isfinite(number):
        return "∞" if number > 0 else ""
    power = _power_of_ten(number)
    if not -5 < power < 6:
        return significant(number / 10**power, figures, zeros) + _times_ten(power)
    text = _fixed(number, max(figures - 1 - power, 0))
    return text.rstrip("0").rstrip(".") if "." in text and not (zeros and number) else text


def plus_minus(value: float, limit: float) -> str:
    """The limit to two figures, and the value to the same place.

    >>> plus_minus(2.90836, 0.03665), plus_minus(21345.0, 996.0), plus_minus(2.5e-6, 3.1e-7)
    ('2.908 ± 0.037', '21300 ± 1000', '(2.50 ± 0.31)×10⁻⁶')
    """
    if not math.isfinite(limit) or limit <= 1e-9 * abs(value):
        return significant(value)
    decimals = 1 - _power_of_ten(float(f"{limit:.1e}"))
    power = _power_of_ten(max(abs(value), limit))
    if not -5 < power < 7:
        inner = plus_minus(value / 10**power, limit / 10**power)
        return f"({inner}){_times_ten(power)}"
    return f"{_fixed(value, decimals)} ± {_fixed(limit, decimals)}"


def amount(name: str, value: float, units: Units, figures: int = 3) -> str:
    """An SI value in the units on screen, with its unit."""
    shown = shown_unit(name, units).from_si(value)
    return Stated.of(significant(shown, figures), shown, None, unit_label(name, units))


def plain(value: float, limit: float | None = None, figures: int = 3) -> str:
    """A number that has no unit, or whose unit stands in a header."""
    text = significant(value, figures) if limit is None else plus_minus(value, limit)
    return Stated.of(text, value, limit)


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
