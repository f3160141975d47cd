"""The region of temperature and pressure in which a model claims to describe a fluid."""

import numpy as np

from workbench.core.arrays import Array, Mask
from workbench.models.eos import CriticalPoint
from workbench.models.model import Model, Validity

_ON_THE_LINE = 1 + 1e-9  # a state on a phase boundary is still fluid


def claimed_range(model: Model, critical: CriticalPoint) -> tuple[float, float, float]:
    """T_min, T_max and p_max. What the model leaves open is Tt or Tc/2, 2 Tc, and 10 pc."""
    validity = model.validity or Validity(model.fluid.Tt or critical.T / 2, 2 * critical.T)
    return validity.T_min, validity.T_max, validity.p_max or 10 * critical.p


def solid(model: Model, T: Array, p: Array) -> Mask:
    """Above the melting pressure, or the sublimation pressure, of a model that has them."""
    melting, sublimation = (model.value(line, T) * _ON_THE_LINE for line in ("pmelt", "psub"))
    return np.asarray((p > melting) | ((p > sublimation) & ((model.fluid.Tt or np.inf) > T)))
