"""Each source's uncertainty, adapted to how its rows scatter about the fit."""

from dataclasses import replace

import numpy as np
import pandas as pd

from workbench.core.arrays import Array
from workbench.fitting.measurements import Measurements

_MEDIAN_OF_NORMAL = 0.6745  # of |r|
_PRIOR_ROWS = 6  # a source's own scatter counts as much as the property's at this many rows
_NARROWEST = 0.15  # share of a default uncertainty; a stated one is never narrowed


def reweighted(group: Measurements, residuals: Array) -> Measurements:
    """``residuals`` are the group's, weighted as it stands. The user's weights keep their effect."""
    if not group.measured or np.isnan(residuals).all():
        return group
    misses = pd.Series(abs(residuals) * group.widening / group.weight / _MEDIAN_OF_NORMAL)
    overall = max(misses.median(), 1e-3)
    by_source = misses.groupby(group.source)
    own = by_source.transform("median").fillna(overall).clip(lower=overall / 3).to_numpy()
    count = by_source.transform("count").to_numpy()
    trust = count / (count + _PRIOR_ROWS)
    scatter = np.sqrt(trust * own**2 + (1 - trust) * overall**2)
    return replace(group, widening=np.maximum(scatter, np.where(group.stated, 1.0, _NARROWEST)))
