"""States of a fluid: the few quantities that an equation of state gives, and all that follows."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from workbench.core.codes import Reason

_VALUES = ("p", "rho", "u", "s", "cv", "dp_dT", "dp_drho", "ln_fugacity_coefficient")
_quiet = np.errstate(divide="ignore", invalid="ignore", over="ignore")


def _shaped(array: Any, shape: tuple[int, ...]) -> Any:
    return np.reshape(array, shape)[()]


class _Outcome:
    code: Any

    @property
    def ok(self) -> Any:
        """False where there is no such state."""
        ok = self.code == Reason.OK
        return ok if np.ndim(ok) else bool(ok)

    @property
    def reason(self) -> Any:
        """Why there is no such state, in words; empty where there is one."""
        return Reason.labels(self.code)


@dataclass(frozen=True)
class State(_Outcome):
    """Scalars or arrays of one shape; SI, molar. Where ``ok`` is False the values are NaN."""

    T: Any  # K
    p: Any  # Pa
    rho: Any  # mol/m3
    u: Any  # J/mol
    s: Any  # J/(mol K)
    cv: Any  # J/(mol K)
    dp_dT: Any  # Pa/K, along an isochore
    dp_drho: Any  # Pa m3/mol, along an isotherm
    ln_fugacity_coefficient: Any
    code: Any  # a Reason
    molar_mass: float
    gas_constant: float

    @cached_property
    @_quiet
    def h(self) -> Any:
        """Enthalpy, J/mol."""
        return self.u + self.Z * self.gas_constant * self.T

    @property
    def g(self) -> Any:
        """Gibbs energy, J/mol."""
        return self.h - self.T * self.s

    @cached_property
    @_quiet
    def Z(self) -> Any:
        return np.where(self.rho == 0, 1.0, self.p / (self.rho * self.gas_constant * self.T))[()]

    @cached_property
    @_quiet
    def _expansion(self) -> Any:
        """T (dp/dT)^2 / rho^2, which links cp and w to cv."""
        per_density = np.where(self.rho == 0, self.gas_constant, self.dp_dT / self.rho)[()]
        return self.T * per_density**2

    @cached_property
    @_quiet
    def cp(self) -> Any:
        """Isobaric heat capacity, J/(mol K)."""
        return self.cv + self._expansion / self.dp_drho

    @cached_property
    @_quiet
    def w(self) -> Any:
        """Speed of sound, m/s."""
        return np.sqrt((self.dp_drho + self._expansion / self.cv) / self.molar_mass)

    @property
    @_quiet
    def gamma(self) -> Any:
        return self.cp / self.cv

    @property
    @_quiet
    def mu_jt(self) -> Any:
        """Joule-Thomson coefficient, K/Pa."""
        excess = self.T * self.dp_dT / self.rho - self.dp_drho
        return excess / (self.rho * (self.cv * self.dp_drho + self._expansion))

    @property
    @_quiet
    def dZ_dT(self) -> Any:
        """Along an isochore, 1/K. It vanishes on the Joule inversion curve."""
        return (self.dp_dT / (self.rho * self.gas_constant) - self.Z) / self.T

    @property
    @_quiet
    def gruneisen(self) -> Any:
        return self.dp_dT / (self.rho * self.cv)

    @property
    @_quiet
    def fugacity_coefficient(self) -> Any:
        return np.exp(self.ln_fugacity_coefficient)

    def failing(self, code: Any) -> "State":
        """These states, less those for which ``code`` names a reason. That reason comes first."""
        if not np.any(code):
            return self
        lost: dict[str, Any] = {
            name: np.where(code, np.nan, getattr(self, name)) for name in _VALUES
        }
        return replace(self, code=np.where(code, code, self.code).astype(np.int8), **lost)

    def shaped(self, shape: tuple[int, ...]) -> "State":
        names = ("T", "code", *_VALUES)
        return replace(self, **{name: _shaped(getattr(self, name), shape) for name in names})


@dataclass(frozen=True)
class Saturation(_Outcome):
    """Coexisting liquid and vapor. Where ``ok`` is False the values are NaN."""

    T: Any  # K
    p: Any  # Pa
    liquid: State
    vapor: State
    code: Any  # a Reason

    @property
    def h_vap(self) -> Any:
        """Heat of vaporization, J/mol."""
        return self.vapor.h - self.liquid.h

    @property
    @_quiet
    def dp_dT(self) -> Any:
        """Slope of the vapor pressure by Clapeyron's equation, Pa/K."""
        return self.h_vap / (self.T * (1 / self.vapor.rho - 1 / self.liquid.rho))

    @property
    @_quiet
    def c_sat(self) -> Any:
        """Heat capacity of the liquid along the saturation line, J/(mol K)."""
        liquid = self.liquid
        drho_dT = (self.dp_dT - liquid.dp_dT) / liquid.dp_drho
        return liquid.cv - self.T * liquid.dp_dT * drho_dT / liquid.rho**2

    def shaped(self, shape: tuple[int, ...]) -> "Saturation":
        arrays = {name: _shaped(getattr(self, name), shape) for name in ("T", "p", "code")}
        phases = {name: getattr(self, name).shaped(shape) for name in ("liquid", "vapor")}
        return replace(self, **arrays, **phases)
