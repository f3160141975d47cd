"""Axis limits that show the bulk of the data, whatever a few wild points do."""

import numpy as np
from numpy.typing import ArrayLike

from workbench.core.arrays import Array

_ROUND = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_WORTH_KEEPING = 2.0  # a scale may grow by this factor to leave no point off it


def _finite(values: ArrayLike) -> Array:
    x = np.asarray(values, dtype=float)
    return x[np.isfinite(x)]


def half_height(deviations: ArrayLike) -> float:
    """The round limit of an axis of deviations that is symmetric about zero.

    >>> half_height([0.1, -0.2, 0.15, 0.05, -0.1, 900.0]), half_height([0.1, -0.2, 0.35])
    (0.3, 0.4)
    """
    size = np.abs(_finite(deviations))
    if not size.any():
        return 1.0
    median, many, most = np.quantile(size, [0.5, 0.8, 0.95], method="lower")
    bulk = np.clip(15 * median, 1.4 * many, 1.4 * most)
    reach = bulk if size.max() > _WORTH_KEEPING * bulk > 0 and len(size) > 3 else 1.08 * size.max()
    decade = 10.0 ** np.floor(np.log10(reach))
    return float(f"{_ROUND[np.searchsorted(_ROUND, reach / decade - 1e-9)] * decade:.2g}")


def span(values: ArrayLike, log: bool = False) -> tuple[float, float]:
    """Limits with a small margin. A few values far beyond all the others are left outside.

    >>> [round(x) for x in span([*range(100, 201), 30000])]
    [96, 204]
    """
    x = _finite(values)
    x = np.log10(x[x > 0]) if log else x
    if not len(x):
        return 1.0, 10.0
    low = np.quantile(x, 0.02, method="higher")
    high = np.quantile(x, 0.98, method="lower")
    if high > low and len(x) > 10:
        x = x[np.abs(x - np.clip(x, low, high)) <= high - low]
    margin = 0.04 * np.ptp(x) or (0.2 if log else 0.01 * abs(x[0]) or 1.0)
    ends = np.array([x.min() - margin, x.max() + margin])
    return tuple((10**ends if log else ends).tolist())


def is_wide(pressures: ArrayLike) -> bool:
    """Whether a linear axis would crowd much of the data into its first twentieth."""
    p = _finite(pressures)
    p = p[p > 0]
    return bool(len(p) and np.quantile(p, 0.25) < 0.05 * span(p)[1])
