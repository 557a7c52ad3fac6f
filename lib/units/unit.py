"""A unit, and its conversion to and from SI."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

SIGNALS = ("voltage", "current", "frequency")  # what a transducer may put out


@cache
def _registry() -> Any:
    import pint  # slow to load, and a refused file never needs it

    return pint.UnitRegistry()


@dataclass(frozen=True)
class Unit:
    """A unit, and for a pressure whether it counts from vacuum."""

    label: str
    dimension: str
    definition: str
    absolute: bool = False

    @cached_property
    def offset(self) -> float:
        return self._converted(0.0) if self.dimension == "temperature" else 0.0

    @cached_property
    def scale(self) -> float:
        return self._converted(1.0) - self.offset

    def _converted(self, number: float) -> float:
        factor, _, name = self.definition.rpartition(" ")
        quantity = _registry().Quantity(number * float(factor or 1), name)
        return float(quantity.to_base_units().magnitude)

    def to_si(self, number: Any) -> Any:
        return number * self.scale + self.offset

    def from_si(self, number: Any) -> Any:
        return (number - self.offset) / self.scale

    def equals(self, other: "Unit") -> bool:
        """Whether two spellings, such as dm³/s and L/s, are one unit."""
        alike = (self.dimension, self.absolute) == (other.dimension, other.absolute)
        return alike and math.isclose(self.scale, other.scale) and self.offset == other.offset
