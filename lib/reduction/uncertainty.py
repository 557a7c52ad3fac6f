"""Elementary errors, and the 95 % limit of anything computed from them.

Each error is a unit variable from `uncertainties`, tagged with its `Source`, so a derivative is
that error's contribution. Under the lab method contributions are 95 % limits; under the GUM they
are standard uncertainties, and `limit` expands them.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from uncertainties import UFloat, ufloat
from uncertainties.core import LinearCombination

from ..display import Stated, Units, plus_minus, shown_unit, unit_label
from ..physics.formula import Number, nominal


@dataclass(frozen=True, eq=False)
class Source:
    """Where an error comes from. Variables that share one `Source` share its freedom."""

    instrument: str
    name: str  # "scatter", "resolution", or the rig's name for the error
    gum: bool
    shared: bool = False  # one offset or gain for all rows
    freedom: float = math.inf


def error(source: Source) -> Number:
    return ufloat(0.0, 1.0, source)


@lru_cache(maxsize=256)
def student_t(freedom: float) -> float:
    """The two-sided 95 % factor.

    >>> round(student_t(2), 3)
    4.303
    """
    from scipy.special import ndtri, stdtrit

    return float(ndtri(0.975) if freedom > 1e12 else stdtrit(freedom, 0.975))


def scatter_size(deviation: float, freedom: float, gum: bool) -> float:
    """What a standard error contributes."""
    return deviation if gum else student_t(freedom) * deviation


def bound_size(half_width: float, gum: bool) -> float:
    """What an instrument's limit contributes."""
    return half_width / math.sqrt(3) if gum else half_width


def parts(number: Number) -> dict[Number, float]:
    """Each elementary error's signed contribution. Its `Source` is the key's `tag`."""
    return number.derivatives if isinstance(number, UFloat) else {}


def with_parts(centre: float, sizes: Iterable[tuple[Number, float]]) -> Number:
    """The reverse of `parts`, in one step: adding errors one by one is twenty times slower.

    >>> first, second = (error(Source("head", name, gum=False)) for name in "ab")
    >>> limit(with_parts(7.0, [(first, 3.0), (second, 4.0)]) - 3 * first)
    4.0
    """
    found = defaultdict(float, sizes)
    return UFloat(centre, LinearCombination(found)) if found else centre


def settled(number: Number) -> Number:
    """Work the derivatives out now: `uncertainties` does it lazily, and not safely in threads."""
    parts(number)
    return number


def variances(number: Number) -> dict[Source, float]:
    found: dict[Source, float] = defaultdict(float)
    for variable, size in parts(number).items():
        found[variable.tag] += size * size
    return found


def effective_freedom(number: Number) -> float:
    """Welch-Satterthwaite, not truncated."""
    return _freedom(variances(number))


def _freedom(shares: dict[Source, float]) -> float:
    total = sum(shares.values())
    spread = sum((share / total) ** 2 / s.freedom for s, share in shares.items()) if total else 0
    return 1 / spread if spread else math.inf


def limit(number: Number) -> float:
    """The 95 % limit of a result; 0 for an exact one."""
    found = parts(number)
    combined = math.hypot(*found.values())
    if combined and any(variable.tag.gum for variable in found):
        return combined * student_t(effective_freedom(number))
    return combined


def shared_part(number: Number) -> Number:
    """The errors that this number has in common with the other rows, centred on zero."""
    return with_parts(0.0, (part for part in parts(number).items() if part[0].tag.shared))


def own_size(number: Number) -> float:
    """The size of the errors that are this row's own."""
    return math.hypot(
        *(size for variable, size in parts(number).items() if not variable.tag.shared)
    )


def own_limit(number: Number) -> float:
    """The 95 % limit from those errors alone."""
    return limit(with_parts(0.0, (p for p in parts(number).items() if not p[0].tag.shared)))


def pooled(number: Number) -> Number:
    """With the lab method's limit as the GUM would have it, for a test that must hold to 5 %.

    The lab method expands each small sample's scatter by its own t, which adds up too wide.
    """
    shares = variances(number)
    if not any(shares.values()) or any(source.gum for source in shares):
        return number
    shares = {source: share / student_t(source.freedom) ** 2 for source, share in shares.items()}
    factor = student_t(_freedom(shares)) * math.sqrt(sum(shares.values())) / limit(number)
    return widened(number, factor)


def widened(number: Number, factor: float) -> Number:
    return with_parts(nominal(number), ((v, factor * size) for v, size in parts(number).items()))


def stated(name: str, number: Number, units: Units, with_unit: bool = True) -> str:
    """A result as value ± limit in the units on screen; empty where there is none."""
    if number is None:
        return ""
    shown = shown_unit(name, units)
    value, reach = shown.from_si(nominal(number)), limit(number) / shown.scale
    label = unit_label(name, units) if with_unit else ""
    return Stated.of(plus_minus(value, reach), value, reach, label)
