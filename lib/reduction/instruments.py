"""Put its instrument's errors on each reading."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..codes import Code
from ..findings import Refusal
from ..intake.columns import Column, Scale
from ..intake.readings import Constant, Readings
from ..physics.formula import Number, nominal
from ..quantities import COLLECTED, base_name, quantity
from ..rig.amounts import Amount, parse_amount, parse_error
from ..units import units_of
from .record import Reading, Term
from .uncertainty import Source, bound_size, error, scatter_size

_COUNTED = ("phases", "blade_count", "cylinders", "acting_sides", "energy_meter_turns")


@dataclass(frozen=True)
class _Listed:
    name: str
    offset: float
    gain: float
    variable: Number


class Instruments:
    """The errors of one reduction. Listed errors are made once, so that all rows share them."""

    def __init__(self, readings: Readings) -> None:
        self.readings = readings
        self.gum = readings.rig.uncertainty == "gum"
        self._listed: dict[str, list[_Listed]] = {}
        self._resolutions: dict[tuple[str, int], tuple[float, float, bool]] = {}

    def constant(self, constant: Constant) -> Reading:
        entry = self.readings.entry(constant.name)
        offset, gain = self._size(constant.name, entry.resolution, constant.scale)
        half = (offset + gain * abs(constant.value)) / 2
        # A size is measured once for all rows; an amount is collected anew for each.
        shared = constant.name not in COLLECTED
        terms, value = self._terms(constant.name, constant.value, constant.scale, half, shared)
        return Reading(value, constant.origin, constant.scale, (), terms)

    def reading(
        self, name: str, column: Column, trials: Sequence[float], spread: Sequence[float]
    ) -> Reading:
        """The mean of the trials. `spread` holds the values whose scatter counts."""
        mean = math.fsum(trials) / len(trials)
        offset, gain, assumed = self._resolution(name, column)
        half = (offset + gain * abs(mean)) / 2
        terms, value = self._terms(name, mean, column.scale, half, False, assumed)
        if len(spread) > 1 and max(spread) > min(spread):
            freedom = len(spread) - 1
            deviation = float(np.std(spread, ddof=1)) / math.sqrt(len(spread))
            size = scatter_size(deviation, freedom, self.gum)
            terms.insert(0, Term("scatter", deviation, size))
            value = value + size * error(Source(name, "scatter", self.gum, freedom=freedom))
        return Reading(value, "column", column.scale, trials, terms)

    def added(self, name: str, result: Number) -> Number:
        """The rig's errors on a quantity that was computed."""
        scale, centre = Scale(units_of(quantity(name).dimension)[0]), nominal(result)
        offset, gain = self._size(name, self.readings.entry(name).resolution, scale)
        half = (offset + gain * abs(centre)) / 2
        return self._terms(name, centre, scale, half, False)[1] - centre

    def _resolution(self, name: str, column: Column) -> tuple[float, float, bool]:
        if (name, column.index) not in self._resolutions:
            entry = self.readings.entry(name)
            counted = base_name(name) in _COUNTED
            self._resolutions[name, column.index] = (
                (*self._size(name, entry.resolution, column.scale), False)
                if entry.states_accuracy or counted
                else (column.finest_digit, 0.0, True)
            )
        return self._resolutions[name, column.index]

    def _terms(
        self,
        name: str,
        centre: float,
        scale: Scale,
        half: float,
        shared: bool,
        assumed: bool = False,
    ) -> tuple[list[Term], Number]:
        terms, value = [], centre
        if half:
            terms.append(Term("resolution", half, bound_size(half, self.gum), assumed))
            value = value + terms[-1].size * error(Source(name, "resolution", self.gum, shared))
        for listed in self._errors(name, scale):
            # A per cent of a temperature is of the degrees as read, not of kelvin.
            width = listed.offset + listed.gain * (centre - scale.gives.offset)
            if width:
                terms.append(Term(listed.name, abs(width), bound_size(abs(width), self.gum)))
                value = value + bound_size(width, self.gum) * listed.variable
        return terms, value

    def _errors(self, name: str, scale: Scale) -> list[_Listed]:
        if name not in self._listed:
            self._listed[name] = [
                _Listed(
                    key, *self._size(name, text, scale), error(Source(name, key, self.gum, True))
                )
                for key, text in self.readings.entry(name).errors.items()
            ]
        return self._listed[name]

    def _size(self, name: str, text: str, scale: Scale) -> tuple[float, float]:
        """An error as an offset in SI and a gain on the reading."""
        if not text:
            return 0.0, 0.0
        where = f"the rig, inputs.{name}"
        size, of_scale = parse_error(text, where)
        if of_scale:
            full = parse_amount(self.readings.entry(name).full_scale, where)
            return size.si * _span(full, scale, where), 0.0
        return (0.0, size.si) if size.unit.label == "%" else (_span(size, scale, where), 0.0)


def _span(size: Amount, scale: Scale, where: str) -> float:
    span = abs(size.number) * size.unit.scale
    if scale.calibration and size.unit.dimension == scale.unit.dimension:
        return span * abs(scale.calibration.slope)
    if size.unit.label == scale.unit.label:  # a meter's own scale, whatever it is marked in
        return abs(size.number) * scale.unit.scale
    if size.unit.dimension == scale.gives.dimension or "inputs.displacement" in where:
        return span
    raise Refusal(
        Code.BAD_RIG,
        where,
        f"an error or range is in {size.unit.label}, and the readings are in {scale.unit.label}.",
        f"Give it in {scale.unit.label}.",
    )
