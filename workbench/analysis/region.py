"""The region of temperature and pressure in which a model claims to describe a fluid."""

from workbench.models.eos import CriticalPoint
from workbench.models.model import Model, Validity


def claimed_range(model: Model, critical: CriticalPoint) -> tuple[float, float, float]:
    """T_min, T_max and p_max. What the model leaves open is Tt or Tc/2, 2 Tc, and 10 pc."""
    validity = model.validity or Validity(model.fluid.Tt or critical.T / 2, 2 * critical.T)
    return validity.T_min, validity.T_max, validity.p_max or 10 * critical.p
