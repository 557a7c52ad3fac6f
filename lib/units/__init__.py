"""Units. Pint supplies the factors and never sees a user's text, which it can misread."""

from .spelling import as_absolute, column_of_liquid, find_unit, unit, units_of, with_plain_gallons
from .unit import SIGNALS, Unit

__all__ = [
    "SIGNALS",
    "Unit",
    "as_absolute",
    "column_of_liquid",
    "find_unit",
    "unit",
    "units_of",
    "with_plain_gallons",
]
