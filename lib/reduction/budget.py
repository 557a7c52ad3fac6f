"""Where a result's uncertainty comes from, what would shrink it, and a check by Monte Carlo."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..codes import Code
from ..findings import Refusal
from ..intake.columns import Array
from ..physics.formula import Number, nominal
from ..quantities import quantity
from ..rig.typical import TYPICAL
from .record import Point
from .uncertainty import Source, error, limit, parts, scatter_size, student_t, variances

DRAWS = 40_000
_NORMAL = 1.959964  # standard deviations in a 95 % limit
_END_TOLERANCE = 0.1  # of the half-width: less than shows once a limit is rounded for a report
# Sources of error that are no instrument: what each is called, and what would shrink it.
_NO_INSTRUMENTS = {
    "fit": ("Scatter about the fit", "take readings at more operating points"),
    "points": ("Errors of the fitted points", "read more finely, or take more trials,"),
    "model": ("Choice of model", "take readings near this flow"),
    "loss_coefficient": ("Pipe and fitting losses", "measure the system's losses"),
}


@dataclass(frozen=True)
class Share:
    instrument: str
    share: float  # of the variance
    largest: str  # its largest error, by name

    @property
    def label(self) -> str:
        return instrument_label(self.instrument)


def instrument_label(instrument: str) -> str:
    return (
        _NO_INSTRUMENTS[instrument][0]
        if instrument in _NO_INSTRUMENTS
        else quantity(instrument).label
    )


def budget(result: Number) -> list[Share]:
    """Each instrument's share, largest first."""
    found: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for source, variance in variances(result).items():
        found[source.instrument][source.name] += variance
    total = sum(sum(errors.values()) for errors in found.values())
    shares = [
        Share(instrument, sum(errors.values()) / total, max(errors, key=errors.__getitem__))
        for instrument, errors in found.items()
        if sum(errors.values()) > 1e-12 * total > 0
    ]
    return sorted(shares, key=lambda share: -share.share)


def advice(top: Share) -> str:
    what = f"{100 * top.share:.0f} % of the variance comes from the {top.label.lower()}"
    if top.instrument in _NO_INSTRUMENTS:
        return f"{what}: {_NO_INSTRUMENTS[top.instrument][1]} first."
    if top.largest == "scatter":
        return f"{what}, mostly as scatter between trials: take more trials first."
    if top.largest == TYPICAL:
        return f"{what}, mostly as an accuracy that is only typical: look up its own first."
    if top.largest == "resolution":
        return f"{what}, mostly as its resolution: read it more finely first."
    return (
        f"{what}, mostly as its {top.largest.replace('_', ' ')} error: calibrate or replace it"
        " first."
    )


def what_if(
    result: Number, trials: int | None = None, instrument: str = "", factor: float = 1.0
) -> Number:
    """The result with this many trials of the same scatter, and one instrument's errors scaled."""
    changed: dict[Source, tuple[Source, float]] = {}
    for source in variances(result):
        if source.name == "scatter" and trials:
            before = scatter_size(1 / math.sqrt(source.freedom + 1), source.freedom, source.gum)
            after = scatter_size(1 / math.sqrt(trials), trials - 1, source.gum)
            changed[source] = replace(source, freedom=trials - 1), after / before
        else:
            better = source.instrument == instrument and source.name != "scatter"
            changed[source] = source, factor if better else 1.0
    return nominal(result) + sum(
        size * changed[variable.tag][1] * error(changed[variable.tag][0])
        for variable, size in parts(result).items()
    )


@dataclass(frozen=True)
class MonteCarlo:
    samples: Array
    low: float
    high: float
    linear: tuple[float, float]

    @property
    def holds(self) -> bool:
        """Whether each end of the linear interval is right to a tenth of its half-width."""
        tolerance = _END_TOLERANCE * (self.linear[1] - self.linear[0]) / 2
        return max(abs(self.low - self.linear[0]), abs(self.high - self.linear[1])) <= tolerance


def monte_carlo(point: Point, name: str, seed: int = 1) -> MonteCarlo:
    """Draw every elementary error, and take the draws through the point's own steps."""
    generator = np.random.default_rng(seed)
    draws: dict[Number, Array] = {}
    spreads: dict[Source, Array] = {}

    def draw(source: Source) -> Array:
        if math.isinf(source.freedom):
            if source.gum:
                return generator.uniform(-math.sqrt(3), math.sqrt(3), DRAWS)
            return generator.standard_normal(DRAWS) / _NORMAL  # the term is a 95 % limit
        if source not in spreads:
            spreads[source] = np.sqrt(generator.chisquare(source.freedom, DRAWS) / source.freedom)
        t = generator.standard_normal(DRAWS) / spreads[source]
        return t if source.gum else t / student_t(source.freedom)

    def sample(number: Number) -> Number:
        for variable in parts(number):
            if variable not in draws:
                draws[variable] = draw(variable.tag)
        return nominal(number) + sum(
            size * draws[variable] for variable, size in parts(number).items()
        )

    values = {key: sample(reading.value) for key, reading in point.readings.items()}
    try:
        with np.errstate(all="ignore"):
            for step in point.steps_to(name):
                arguments = (values[key] for key in step.rule.inputs)
                values[step.rule.output] = step.rule.formula(*arguments) + sample(step.added)
    except (ArithmeticError, ValueError):
        what = (
            "Some draws fall outside the range of a formula, so the linear interval is doubtful"
            " too."
        )
        raise Refusal(
            Code.OUT_OF_RANGE, "", what, "Take more trials, or a reading further from zero."
        ) from None
    samples = np.broadcast_to(values[name], DRAWS)
    low, high = np.nanquantile(samples, [0.025, 0.975]).tolist()
    centre, reach = nominal(point[name]), limit(point[name])
    return MonteCarlo(samples, low, high, (centre - reach, centre + reach))
