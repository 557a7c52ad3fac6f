"""How well curves fall onto one when made dimensionless, and whether impellers are similar."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...codes import Code
from ...findings import Finding, Refusal
from ...physics import similarity
from ...physics.formula import Number, nominal
from ...reduction.record import Curve, Point, Reduction
from ..fitting import Fit, fit_curve

Coordinates = dict[Point, tuple[Number, Number]]
_TOO_CLOSE = 0.1  # residuals from a few dozen points are themselves no surer than this
WIDEST_COLLAPSE = 0.1  # of the mean: scale effects and a poor bench together stay within it


@dataclass(frozen=True)
class Collapse:
    """One quadratic through the points of every curve."""

    coordinates: Coordinates
    fit: Fit
    residual: float  # root mean square
    share: float  # of the mean ordinate


def coefficient_names(reduction: Reduction) -> tuple[str, str]:
    """Φ and Ψ where the blades' sizes are known, else C_Q and C_H."""
    for names in (("flow_coefficient", "head_coefficient"), ("flow_number", "head_number")):
        if all(map(reduction.has, names)):
            return names
    lacking = [name for name in ("speed", "impeller_diameter") if not reduction.has(name)]
    what = "The coefficients need one pump's speed and the impeller's diameter."
    raise Refusal(
        Code.MISSING_CONSTANT, "", what, "" if lacking else "Drop a test of one pump.", lacking
    )


def collapse(coordinates: Coordinates) -> Collapse:
    used = [tuple(map(nominal, pair)) for point, pair in coordinates.items() if not point.left_out]
    fit = fit_curve([x for x, _ in used], [y for _, y in used], "quadratic")
    if not fit.freedom:
        raise Refusal(
            Code.TOO_FEW_READINGS, "", "Three points lie on any quadratic.", "Take more readings."
        )
    residual = math.sqrt(np.mean(fit.residuals**2))
    return Collapse(
        coordinates, fit, residual, residual / (np.mean([abs(y) for _, y in used]) or 1)
    )


def collapse_of(curves: Sequence[Curve], x: str, y: str) -> Collapse:
    return collapse({p: (p[x], p[y]) for curve in curves for p in curve.having(x, y)})


class Kinship(Enum):
    SIMILAR = auto()
    TRIMS = auto()
    UNDECIDED = auto()
    UNRELATED = auto()


@dataclass(frozen=True)
class Family:
    """The same readings with the blades scaled by D, and with them fixed."""

    scaled: Collapse
    fixed: Collapse

    @property
    def kinship(self) -> Kinship:
        if min(self.scaled.share, self.fixed.share) > WIDEST_COLLAPSE:
            return Kinship.UNRELATED
        if math.isclose(self.scaled.residual, self.fixed.residual, rel_tol=_TOO_CLOSE):
            return Kinship.UNDECIDED
        return Kinship.SIMILAR if self.scaled.residual < self.fixed.residual else Kinship.TRIMS


def family(reduction: Reduction) -> Family:
    """Blade sizes are taken to be those of the largest impeller."""
    x, y = coefficient_names(reduction)
    points = [
        point for curve in reduction.singles for point in curve.having(x, y, "impeller_diameter")
    ]
    if len({nominal(point["impeller_diameter"]) for point in points}) < 2:
        what = "The test of geometric similarity needs two impeller diameters or more."
        raise Refusal.of(
            [
                Finding(
                    Code.MISSING_CURVE,
                    "note",
                    "",
                    what,
                    'Add an "Impeller diameter" column, or choose the example of four trims.',
                )
            ]
        )
    largest = max(points, key=lambda point: nominal(point["impeller_diameter"]))

    def abscissa(point: Point, scaled: bool) -> Number:
        size = point["impeller_diameter"] / largest["impeller_diameter"]
        if x == "flow_number":  # the rim's area goes as D² if the blades scale, else as D
            return point[x] if scaled else point[x] * size
        height, thickness = (
            largest[n] * (size if scaled else 1) for n in ("blade_height", "blade_thickness")
        )
        rim = point["impeller_diameter"], height, point["blade_count"], thickness
        return similarity.radial_velocity(point["flow"], *rim) / point["tip_speed"]

    return Family(
        *(collapse({p: (abscissa(p, scaled), p[y]) for p in points}) for scaled in (True, False))
    )
