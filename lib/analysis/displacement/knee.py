"""Where a displacement pump's flow leaves its straight line: a relief valve, or cavitation."""

import numpy as np

from ...intake.columns import Array

_LEAST_NOISE = 0.002  # of the flow: no bench reading is steadier, whatever its digits say
_MOST_CUTS = 100  # tried along a long log
_LEAST_SPAN = 0.05  # of the heads: a line through closer readings points anywhere
_FEW_READINGS = 2.5  # a few can be in line by luck, so they must show a larger drop
# Standard errors under the line: for every reading past a knee, and for the lowest of them.
_EACH_DROP = 2
_DEEPEST_DROP = 4.5
_BY_CHANCE = 0.05  # that scatter bends a line so far, either way and at any of its readings
# Of the flow, in root sum of squares: four deviations of the worst bench's scatter. A few readings
# cannot show their own scatter, yet a bend as large as this is none.
_NEVER_SCATTER = 0.1


def straight_count(heads: Array, flows: Array, noise: float = 0.0) -> int:
    """How many readings, by rising head, lie before the knee. `noise` is a standard deviation.

    A knee is a reading after which all the others fall clearly below the line so far. The
    sharpest is cut off, and the search repeated, so that a rounded knee is found at its start.
    """
    count = len(heads)
    while count > 2:
        cuts = np.unique(np.linspace(2, count - 1, _MOST_CUTS).astype(int)).tolist()
        part = heads[:count], flows[:count]
        sharpness = [_sharpness(*part, cut, noise) for cut in cuts]
        if not any(
            sharp and _bends(*part, cut) for sharp, cut in zip(sharpness, cuts, strict=True)
        ):
            break
        count = cuts[int(np.argmax(sharpness))]
    return count


def _misses(heads: Array, flows: Array) -> tuple[float, int]:
    """The sum of squares about the best straight line, and its degrees of freedom."""
    x, y = heads - heads.mean(), flows - flows.mean()
    if not np.ptp(x):
        return float(y @ y), len(y) - 1
    return max(float(y @ y - (x @ y) ** 2 / (x @ x)), 0.0), len(y) - 2


def _bends(heads: Array, flows: Array, cut: int) -> bool:
    """Whether two lines serve better than one, by more than scatter would make them: an F test."""
    from scipy.special import fdtri

    whole, all_freedom = _misses(heads, flows)
    before, after = _misses(heads[:cut], flows[:cut]), _misses(heads[cut:], flows[cut:])
    left, freedom = before[0] + after[0], before[1] + after[1]
    if whole - left > (_NEVER_SCATTER * flows.max()) ** 2:
        return True
    spent, chance = all_freedom - freedom, _BY_CHANCE / min(len(heads) - 2, _MOST_CUTS)
    needed = fdtri(spent, freedom, 1 - chance) * left / freedom if freedom and spent else np.inf
    return bool(whole - left > spent * needed)


def _sharpness(heads: Array, flows: Array, cut: int, noise: float) -> float:
    """How many standard errors the next reading lies under the line; 0 if this is no knee."""
    x, y = heads[:cut] - heads[:cut].mean(), flows[:cut]
    if np.ptp(x) < _LEAST_SPAN * np.ptp(heads) or not np.ptp(x):
        return 0.0
    slope = x @ y / (x @ x)
    misses = y - y.mean() - slope * x
    scatter = float(np.sqrt(misses @ misses / (cut - 2))) if cut > 2 else 0.0
    least = _LEAST_NOISE * float(np.abs(flows).max()) * (1 + _FEW_READINGS / (cut - 1) ** 2)
    noise = max(scatter, noise, least, 1e-300)
    slope = min(slope, 0.0)  # leakage never adds flow: a rise is scatter, and goes no further
    later = heads[cut:] - heads[:cut].mean()
    below = y.mean() + slope * later - flows[cut:]
    drops = below / (noise * np.sqrt(1 + 1 / cut + later**2 / (x @ x)))
    steeper = below[-1] > abs(slope) * (heads[-1] - heads[cut - 1])
    return (
        float(drops[0])
        if drops.min() > _EACH_DROP and drops.max() > _DEEPEST_DROP and steeper
        else 0.0
    )
