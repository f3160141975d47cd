"""A model: a fluid and its equations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from workbench.core.arrays import Array
from workbench.core.codes import Phase, Reason
from workbench.core.errors import InputError, suggest
from workbench.core.fluid import Fluid
from workbench.core.properties import PROPERTIES
from workbench.data.block import Block
from workbench.models.eos import EquationOfState
from workbench.models.equation import Context, Equation, Evaluation
from workbench.models.state import Saturation, State

_BRANCHES = {
    None: Phase.UNSTATED,
    "liquid": Phase.LIQUID,
    "vapor": Phase.VAPOR,
    "gas": Phase.VAPOR,
    "supercritical": Phase.SUPERCRITICAL,
}


@dataclass(frozen=True)
class Validity:
    """Where a model rests on data. Beyond it, values are extrapolations."""

    T_min: float
    T_max: float
    p_max: float | None = None


@dataclass(frozen=True)
class Covariance:
    """Of an equation's fitted parameters, as a root: the covariance is ``root @ root.T``.

    The root keeps the digits that the covariance of nearly dependent terms would lose.
    """

    names: tuple[str, ...]
    root: Array


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    fluid: Fluid
    equations: Mapping[str, Equation] = field(repr=False)
    """By step, in order; each may build on the ones before it."""
    validity: Validity | None = None
    citation: str = ""
    covariances: Mapping[str, Mapping[str, Covariance]] = field(default_factory=dict, repr=False)
    """By step, then by method: "covariance" or "bootstrap"."""

    @property
    def eos(self) -> EquationOfState | None:
        found = [e for e in self.equations.values() if isinstance(e, EquationOfState)]
        return found[-1] if found else None

    def provider(self, name: str) -> Equation | None:
        """The equation that answers for a property: the equation of state, if it can."""
        eos = self.eos
        if eos is not None and name in eos.gives:
            return eos
        return Context(self.fluid, self.equations).provider(name)

    def calculate(self, block: Block) -> Evaluation:
        equation = self.provider(block.property)
        if equation is None:
            nothing = np.full(len(block), np.nan)
            return Evaluation.of(nothing, Reason.NOT_MODELLED.repeated(len(block)))
        return equation.calculate(block)

    def state(
        self,
        T: ArrayLike,
        p: ArrayLike | None = None,
        rho: ArrayLike | None = None,
        phase: str | None = None,
    ) -> State:
        """The state at T/K and either p/Pa or rho/(mol/m3); scalars or arrays.

        At given pressure, ``phase`` ("liquid" or "vapor") picks that branch even where it is
        metastable.
        """
        eos = self._need_eos()
        if (p is None) == (rho is None):
            raise InputError("a state needs T and one of p and rho", remedy="Give p= or rho=")
        branch = _branch(phase)
        given = np.broadcast_arrays(
            np.asarray(T, float), np.asarray(rho if p is None else p, float)
        )
        temperature, other = (x.ravel() for x in given)
        valid = (temperature > 0) & (other >= 0) & np.isfinite(temperature + other)
        if not valid.all():
            temperature, other = (np.where(valid, x, np.nan) for x in (temperature, other))
        if p is None:
            state = eos.at_density(temperature, other)
        else:
            state = eos.at_pressure(temperature, other, branch.repeated(len(other)))
        return state.failing(~valid * np.int8(Reason.INVALID_INPUT)).shaped(given[0].shape)

    def saturation(self, T: ArrayLike) -> Saturation:
        """Coexisting liquid and vapor at T/K; a scalar or an array."""
        T = np.asarray(T, float)
        return self._need_eos().saturation(T.ravel()).shaped(T.shape)

    def value(self, name: str, T: ArrayLike, **state: ArrayLike) -> Any:
        """Any property by its name in data files, such as "psat" or "B"; NaN where there is none.

        ``state`` is ``p=`` or ``rho=``, for a property that needs one.
        """
        if name not in PROPERTIES:
            raise InputError(f"unknown property {name!r}", remedy=suggest(name, PROPERTIES))
        shape = np.broadcast(T, *state.values()).shape
        return self.calculate(Block.at(name, T, **state)).value.reshape(shape)[()]

    def uncertainty(self, name: str, T: ArrayLike, method: str = "covariance", **state: Any) -> Any:
        """The standard uncertainty that the fit gives to ``value``; NaN where it gives none."""
        shape = np.broadcast(T, *state.values()).shape
        return self.propagate(Block.at(name, T, **state), method).reshape(shape)[()]

    def propagate(self, block: Block, method: str = "covariance") -> Array:
        """``uncertainty`` for a block."""
        equation = self.provider(block.property)
        step = next((step for step, e in self.equations.items() if e is equation), "")
        covariance = self.covariances.get(step, {}).get(method)
        if equation is None or covariance is None:
            return np.full(len(block), np.nan)
        calculated = equation.predict(block, covariance.names)
        spread = np.linalg.norm(calculated.jacobian @ covariance.root, axis=1)
        return np.where(calculated.reason == Reason.OK, spread, np.nan)

    def _need_eos(self) -> EquationOfState:
        if self.eos is None:
            raise InputError(
                f"the model {self.name!r} has no equation of state",
                remedy="Use value() for the properties of its auxiliary equations",
            )
        return self.eos


def _branch(phase: str | None) -> Phase:
    if phase not in _BRANCHES:
        raise InputError(f"unknown phase {phase!r}", remedy='Use "liquid" or "vapor"')
    return _BRANCHES[phase]
