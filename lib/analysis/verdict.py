"""Whether a measurement bears a theory out. A limit may be too wide to tell."""

from enum import Enum

from ..physics.formula import Number, nominal
from ..reduction.uncertainty import limit

# Agreement must rule out a gap of this share: the size of a worn pump's or a wrong theory's.
WORTH_FINDING = 0.1


class Verdict(Enum):
    AGREES = "agrees"
    DIFFERS = "differs"
    INCONCLUSIVE = "inconclusive"


def verdict_on(gap: Number, size: float) -> Verdict:
    """`size` is that of the things compared."""
    if abs(nominal(gap)) > limit(gap) + 1e-9 * abs(size):
        return Verdict.DIFFERS
    return Verdict.AGREES if limit(gap) <= WORTH_FINDING * abs(size) else Verdict.INCONCLUSIVE
