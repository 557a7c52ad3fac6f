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


def straight_count(heads: Array, flows: Array, noise: float = 0.0) -> int:
    """How many readings, by rising head, lie before the knee. `noise` is a standard deviation.

    A knee is a reading after which all the others fall clearly below the line so far. The
    sharpest is cut off, and the search repeated, so that a rounded knee is found at its start.
    """
    count = len(heads)
    while count > 2:
        cuts = np.unique(np.linspace(2, count - 1, _MOST_CUTS).astype(int)).tolist()
        sharpness = [_sharpness(heads[:count], flows[:count], cut, noise) for cut in cuts]
        if max(sharpness) <= 0:
            break
        count = cuts[int(np.argmax(sharpness))]
    return count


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
    later = heads[cut:] - heads[:cut].mean()
    below = y.mean() + slope * later - flows[cut:]
    drops = below / (noise * np.sqrt(1 + 1 / cut + later**2 / (x @ x)))
    steeper = below[-1] > abs(slope) * (heads[-1] - heads[cut - 1])
    return (
        float(drops[0])
        if drops.min() > _EACH_DROP and drops.max() > _DEEPEST_DROP and steeper
        else 0.0
    )
