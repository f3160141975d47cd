"""Conditions on a property's value, slope or curvature at a state or along a path."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from workbench.core.arrays import Array
from workbench.data.block import Block
from workbench.models.equation import Equation

_STENCILS = {0: (1.0,), 1: (-1.0, 1.0), 2: (1.0, -2.0, 1.0)}


@dataclass(frozen=True)
class Condition:
    """sum_k coefficients[k] * property at the k-th state of each point, against ``target``.

    The block holds the first state of every point, then the second of every point, and so on.
    """

    label: str
    block: Block
    coefficients: Array  # states of a point by points
    target: Array | float
    kind: Literal["equal", "min", "max"]
    scale: Array | float  # a miss of this size costs as much as one standard uncertainty
    by_residuals: bool = False
    """Use the form's ``residuals``, where these are measured minus calculated and cheaper."""

    @classmethod
    def differences(
        cls, points: Block, along: str, derivative: int, step: Array | float
    ) -> tuple[Block, Array]:
        """The block and coefficients of a central difference by T, p or rho around each point."""
        stencil = np.array(_STENCILS[derivative])
        shifts = (np.arange(len(stencil)) - derivative / 2)[:, None] * step * np.ones(len(points))
        block = points.take(np.tile(np.arange(len(points)), len(stencil)))
        block = replace(block, **{along: getattr(block, along) + shifts.ravel()})
        return block, stencil[:, None] / (step * np.ones(len(points))) ** derivative

    def miss(self, equation: Equation, wrt: Sequence[str]) -> tuple[Array, Array]:
        """(quantity - target)/scale at each point, and its Jacobian; NaN where there is none."""
        if self.by_residuals:
            found, sign = equation.residuals(self.block, wrt), -1.0
        else:
            found, sign = equation.predict(self.block, wrt), 1.0
        factors = sign * self.coefficients / self.scale
        value = np.sum(factors * found.value.reshape(factors.shape), axis=0)
        jacobian = found.jacobian.reshape(*factors.shape, len(wrt))
        return value - self.target / self.scale, np.einsum("kp,kpj->pj", factors, jacobian)

    def violated(self, miss: Array, margin: float = 0.0) -> np.ndarray:
        """The points that miss, or that come within ``margin`` of missing."""
        if self.kind == "equal":
            return np.isfinite(miss)
        return miss < margin if self.kind == "min" else miss > -margin
