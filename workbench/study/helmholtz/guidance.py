"""What keeps an equation physical where data are lacking: a pull toward a guide, and penalties.

The guide is a short, sound equation for the same fluid.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from workbench.core.arrays import Array
from workbench.core.codes import Phase
from workbench.data.block import Block
from workbench.fitting.conditions import Condition
from workbench.fitting.measurements import Measurements
from workbench.models.helmholtz.equation import Helmholtz
from workbench.models.model import Validity

_HOTTEST = 40.0  # T/Tc; beyond the end of the Joule inversion curve


@dataclass(frozen=True)
class Guide:
    equation: Helmholtz
    validity: Validity

    @property
    def _critical(self) -> tuple[float, float]:
        return self.equation.values["Tc"], self.equation.values["rhoc"]

    def _densest(self, T: Array) -> Array:
        """A little beyond the range of pressure."""
        p = np.full(len(T), 1.5 * (self.validity.p_max or 0.0))
        rho = self.equation.density(T, p, Phase.UNSTATED.repeated(len(T)))[0]
        return np.fmax(rho, 1.02 * self.equation.saturation(T).liquid.rho)

    def _isotherms(self, T: Array, top: Array, count: int) -> tuple[Array, Array]:
        """Single-phase states from low density up to ``top``."""
        saturation = self.equation.saturation(T)
        dome, share = saturation.ok, np.linspace(0, 1, count)[:, None]
        gas = np.array([[0.3], [0.7], [1.0]]) * saturation.vapor.rho
        liquid = saturation.liquid.rho + share[:: max(count // 4, 1)] * (
            top - saturation.liquid.rho
        )
        above = ~dome & (self._critical[0] <= T)
        fluid = (0.02 + 0.98 * share**1.3) * top
        parts = [(T[dome], gas[:, dome]), (T[dome], liquid[:, dome]), (T[above], fluid[:, above])]
        pairs = [np.broadcast_arrays(*part) for part in parts]
        T, rho = (np.concatenate([pair[i].ravel() for pair in pairs]) for i in (0, 1))
        return T[rho > 0], rho[rho > 0]

    def _subcritical(self, count: int) -> Array:
        Tc = self._critical[0]
        return Tc - (Tc - self.validity.T_min) * np.linspace(1, 0.15, count) ** 1.7

    def pull(self, weight: float) -> tuple[Measurements, ...]:
        """The guide's own derivatives, as points with an uncertainty far above that of data."""
        Tc, rhoc = self._critical
        T = np.concatenate([self._subcritical(8), Tc * np.geomspace(1.05, _HOTTEST, 13)])
        T, rho = self._isotherms(T, np.fmax(self._densest(T), 2.8 * rhoc), 9)
        A, delta = self.equation.residual_derivatives(T, rho), rho / rhoc
        stiffness = 2 * A["A01"] + A["A02"]
        widths = {
            "A01": 0.03 * delta + 0.05 * abs(A["A01"]) + 0.03 * abs(stiffness),
            "A11": 0.05 * delta * np.minimum(Tc / T, 1) ** 0.5 + 0.15 * abs(A["A11"]),
            "A20": 0.10 * delta * Tc / T + 0.5 * abs(A["A20"]),
        }
        return tuple(
            Measurements.artificial(Block.at(name, T, rho=rho, value=A[name]), width / weight)
            for name, width in widths.items()
        )

    def penalties(self) -> tuple[Condition, ...]:
        Tc, rhoc = self._critical
        hot = np.geomspace(1.02 * Tc, max(1.2 * self.validity.T_max, 2 * Tc), 10)
        T = np.concatenate([self._subcritical(16), hot])
        T, rho = self._isotherms(T, self._densest(T), 16)
        slope = self.equation.surface(T, rho).dp_drho
        stiffness = Block.at("dp_drho", T, rho=rho, value=0.0).take(slope > 0)
        heat = replace(Block.at("A20", T, rho=rho, value=0.0), memo={})
        slope, RTc = slope[slope > 0], self.equation.fluid.gas_constant * Tc
        return (
            _bound("stability", stiffness, 0.2 * slope, "min", 0.02 * slope),
            _bound("heat capacity", heat, 0.5, "max", 0.05),
            *self._one_critical_point(Tc, rhoc, RTc),
        )

    def _one_critical_point(self, Tc: float, rhoc: float, RTc: float) -> list[Condition]:
        """Around the critical point every isotherm has one inflection, and warming stiffens it."""
        offsets = np.array([0.04, 0.08, 0.14, 0.2, 0.28, 0.36, 0.45, 0.55, 0.7])
        x, Tr = np.meshgrid(np.concatenate([-offsets, offsets]), [1.0])
        points = Block.at("dp_drho", Tr * Tc, rho=(1 + x) * rhoc, value=0.0)
        block, differences = Condition.differences(points, "rho", 1, 0.04 * rhoc)
        size = abs(x.ravel()) ** 2 * RTc / rhoc
        bending = Condition(
            "one inflection",
            block,
            differences * np.sign(x.ravel()),
            0.2 * size,
            "min",
            0.02 * size,
            True,
        )
        x, Tr = np.meshgrid(np.linspace(-0.5, 0.5, 11), [0.99, 0.997, 1.0, 1.004, 1.015])
        points = Block.at("dp_drho", Tr * Tc, rho=(1 + x) * rhoc, value=0.0)
        block, differences = Condition.differences(points, "T", 1, 1e-3 * Tc)
        size = RTc / Tc
        return [
            bending,
            Condition("stiffening", block, differences, 0.3 * size, "min", 0.05 * size, True),
        ]


def _bound(
    label: str,
    block: Block,
    target: Array | float,
    kind: Literal["min", "max"],
    scale: Array | float,
) -> Condition:
    return Condition(label, block, np.ones((1, len(block))), target, kind, scale, by_residuals=True)
